package dev.surety.internal.export;

import dev.surety.table.Value;
import org.jspecify.annotations.Nullable;

/**
 * A value in JsonLogic, which has no null that passes through its operators. So each part comes with a test that must guard it.
 *
 * @param value the string, number or boolean, where it is present
 * @param amount the number, or 1 or 0 for a flag, where it has one
 * @param holds whether it is true, as a condition
 * @param fails whether it is false. A null neither holds nor fails
 * @param constant its value if it is a literal
 */
record LogicValue(
        Kind kind,
        String value,
        String isPresent,
        String amount,
        String hasAmount,
        String holds,
        String fails,
        @Nullable Value constant) {
    enum Kind {
        /** Always a number. */
        NUMBER,
        /** A string or a mere number, which equals any word that has its amount. */
        FEATURE,
        /** A file's cell, in which a number keeps its spelling, so that 1 is not 'yes'. */
        CELL,
        /** Always a string. */
        LABEL,
        /** Several labels with bars between them, in which a bar or a backslash has not been escaped. */
        JOINED
    }

    static LogicValue of(
            Kind kind, String value, String isPresent, String amount, String hasAmount, @Nullable Value constant) {
        return new LogicValue(
                kind,
                value,
                isPresent,
                amount,
                hasAmount,
                JsonLogic.all(hasAmount, JsonLogic.call("===", amount, "1")),
                JsonLogic.all(hasAmount, JsonLogic.call("===", amount, "0")),
                constant);
    }

    static LogicValue ofNumber(String amount, String hasAmount) {
        return of(Kind.NUMBER, amount, hasAmount, amount, hasAmount, null);
    }

    static LogicValue ofCondition(String holds, String fails) {
        String amount = JsonLogic.call("if", holds, "1", "0");
        String known = JsonLogic.any(holds, fails);
        return new LogicValue(Kind.NUMBER, amount, known, amount, known, holds, fails, null);
    }

    /** Returns a test that counts only where its guard holds, and is null elsewhere. */
    static LogicValue guarded(String guard, String test) {
        return ofCondition(JsonLogic.all(guard, test), JsonLogic.all(guard, JsonLogic.not(test)));
    }
}
