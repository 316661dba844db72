package dev.surety.internal.export;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.expression.Builtin;
import dev.surety.internal.expression.Operator;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.table.Value;
import java.util.List;

/**
 * The operations of an expression in another system's language. They mean what they do in Surety, whatever a column's type is there.
 * Where Surety would refuse a row, as for a division by zero, their result is left open.
 *
 * @param <V> a value in that language: text, a number, both, or null. A condition is the number 1 or 0, or null
 */
interface Language<V> {
    /** Which of the words that mark a missing value are null in a column. */
    enum Gaps {
        ALL,
        ALL_BUT_NA,
        NONE
    }

    /** How a part of a label spells true and false. */
    record FlagSpelling(String yes, String no) {}

    V cell(String column, Gaps gaps);

    V literal(Value value);

    /** Returns a computed column's value as it is read again, so that text which spells a number is that number too. */
    V computed(String name, V value);

    /** Returns a value as a feature stores it, where a number has lost its spelling. */
    V asFeature(V value);

    /** Returns the text that {@link Labels#join} makes of several parts, or the text of one. */
    V label(List<V> parts, List<FlagSpelling> flags);

    V isIn(V subject, List<V> options);

    /**
     * Compares two values by order.
     *
     * @param operator one of the four that order
     */
    V order(Operator operator, V left, V right);

    /**
     * Joins two conditions.
     *
     * @param operator {@code and} or {@code or}
     */
    V logic(Operator operator, V left, V right);

    V not(V condition);

    V isNull(V value);

    /** Returns whether a value is neither null nor, where a number is wanted, the word None. */
    V isUsable(V value, boolean asNumber);

    V arithmetic(Operator operator, V left, V right);

    /**
     * Calls a built-in function.
     *
     * @param function any but {@code coalesce}
     */
    V call(Builtin function, List<V> arguments);

    V firstCase(List<V> conditions, List<V> results, V otherwise);

    /**
     * Calls a function that reads earlier rows.
     *
     * @param function {@code times} or {@code lag}
     */
    V window(WindowFunction function, V operand);
}
