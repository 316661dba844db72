package dev.surety.internal.format.window;

import dev.surety.table.Value;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The functions that read other rows of the episode. */
public enum WindowFunction {
    /** Counts the earlier rows on which a condition held. */
    TIMES,
    /** Gives a value on the row before. */
    LAG,
    /** Gives a value on the next row. */
    LEAD;

    public static Optional<WindowFunction> named(String symbol) {
        return Arrays.stream(values())
                .filter(each -> each.symbol().equals(symbol))
                .findFirst();
    }

    public String symbol() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the function's value where there is no other row to read. */
    public Value withoutRows() {
        return this == TIMES ? Value.of(0) : Value.MISSING;
    }

    /** Returns the function's value on a row, from its value and its operand's on the neighbour that it reads. */
    public Value from(Value ofNeighbour, Value operand) {
        return this == TIMES ? Value.of(ofNeighbour.number() + operand.number()) : operand;
    }
}
