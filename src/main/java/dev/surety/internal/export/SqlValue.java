package dev.surety.internal.export;

import dev.surety.table.Value;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value as SQL expressions. Each is null here if it would be NULL on every row.
 *
 * @param text its text, which a mere number lacks
 * @param number its number
 * @param amount its number, or 1 or 0 for a word such as yes
 * @param truth for a condition, its boolean
 * @param holds for a condition, a shorter boolean that may be NULL in place of false
 * @param constant its value if it is a literal, whose SQL then has a type of the database's choosing
 */
record SqlValue(
        @Nullable String text,
        @Nullable String number,
        @Nullable String amount,
        @Nullable String truth,
        @Nullable String holds,
        @Nullable Value constant) {
    SqlValue {
        Stream.of(text, number, amount, truth).filter(Objects::nonNull).forEach(Words::bounded);
    }

    static SqlValue of(@Nullable String text, @Nullable String number, @Nullable String amount) {
        return new SqlValue(text, number, amount, null, null, null);
    }

    static SqlValue ofNumber(String number) {
        return of(null, number, number);
    }

    static SqlValue ofCondition(String truth, String holds) {
        String number = Dialect.asDouble("CAST(" + truth + " AS INTEGER)");
        return new SqlValue(null, number, number, truth, holds, null);
    }

    /** Returns the amount as a double, so that arithmetic on it rounds as Surety's does. */
    String asDouble() {
        return amount == null ? Dialect.asDouble("NULL") : constant == null ? amount : Dialect.asDouble(amount);
    }

    String asTruth() {
        return truth != null ? truth : asDouble() + " = 1";
    }

    String asHolds() {
        return holds != null ? holds : asTruth();
    }

    /** Returns the boolean for whether the value is not null. */
    String isPresent() {
        if (constant != null) {
            return constant.isMissing() ? "FALSE" : "TRUE";
        }
        List<String> tests = Stream.of(text, number)
                .filter(Objects::nonNull)
                .map(part -> part + " IS NOT NULL")
                .toList();
        return tests.isEmpty() ? "FALSE" : tests.size() == 1 ? tests.get(0) : "(" + String.join(" OR ", tests) + ")";
    }
}
