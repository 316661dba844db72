package dev.surety.internal.format.window;

import dev.surety.table.FormulaException;
import dev.surety.table.Value;
import java.util.List;
import java.util.function.IntFunction;

/** The number of earlier rows in the episode, which is {@code times(true)}. */
public final class StepNumber implements WindowedFormula {
    public static final String NAME = "step";

    @Override
    public List<String> columns() {
        return List.of();
    }

    @Override
    public List<WindowFunction> functions() {
        return List.of(WindowFunction.TIMES);
    }

    @Override
    public int[] columnsIn(int call) {
        return new int[0];
    }

    @Override
    public int[] callsIn(int call) {
        return call == WHOLE ? new int[] {0} : new int[0];
    }

    @Override
    public Value evaluate(int call, IntFunction<Value> cells, IntFunction<Value> ofCalls) {
        return call == WHOLE ? ofCalls.apply(0) : Value.TRUE;
    }

    @Override
    public Value evaluate(IntFunction<Value> cells) {
        throw new FormulaException("step counts other rows, and only one is known here.");
    }
}
