package dev.surety.internal.format.window;

import dev.surety.table.Formula;
import dev.surety.table.Value;
import java.util.List;
import java.util.function.IntFunction;

/** A formula that may call window functions. Its calls are numbered so that each comes after those within it. */
public interface WindowedFormula extends Formula {
    /** Stands for the formula as a whole, where a call's number is asked for. */
    int WHOLE = -1;

    /** Returns the function of each call. */
    List<WindowFunction> functions();

    /** Returns the places of the columns that a call's operand, or the {@link #WHOLE}, reads outside any further call. */
    int[] columnsIn(int call);

    /** Returns the calls that stand directly within a call's operand, or within the {@link #WHOLE}. */
    int[] callsIn(int call);

    /** Works out a call's operand on a row, or else the {@link #WHOLE}. For {@code times} the operand is 1 or 0. */
    Value evaluate(int call, IntFunction<Value> cells, IntFunction<Value> ofCalls);
}
