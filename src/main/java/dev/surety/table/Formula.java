package dev.surety.table;

import java.util.List;
import java.util.function.IntFunction;

/** A value that follows from some of a row's cells. */
public interface Formula {
    /** Returns the names of the columns that the formula reads. */
    List<String> columns();

    /**
     * Evaluates the formula on one row.
     *
     * @param cells gives a column's value by its place among {@link #columns}
     * @throws FormulaException if the values do not allow it, as in a division by zero
     */
    Value evaluate(IntFunction<Value> cells);

    /** Returns whether the formula is true. As in SQL, a missing value is not. */
    default boolean holds(IntFunction<Value> cells) {
        return evaluate(cells).isTrue();
    }
}
