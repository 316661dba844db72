package dev.surety.internal.format.window;

import dev.surety.table.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Which of a row's cells each derived cell reads, and on which row. */
public final class CellGraph {
    private final List<Reading> readings = new ArrayList<>();
    private final List<Call> calls = new ArrayList<>();

    /**
     * What a cell or an operand depends on.
     *
     * @param ownRow the cells that it reads on its own row, itself or through others
     * @param depth how many window functions stand within each other in it
     */
    public record Reading(BitSet ownRow, int depth, boolean ahead) {}

    /** One call of a window function, by its number within a cell's formula. */
    public record Call(int cell, int number, WindowFunction function, Reading operand) {}

    /** Adds the next cell, which is one of the file's own. */
    public void add() {
        readings.add(new Reading(nextCell(), 0, false));
    }

    /** Adds the next cell, which is a part of a nested value. It counts as a column of its own. */
    public void addPartOf(int whole) {
        readings.add(new Reading(nextCell(), of(whole).depth(), of(whole).ahead()));
    }

    /** Adds the next cell, which a formula derives from earlier ones. */
    public void add(Formula formula, int[] sources) {
        int cell = readings.size();
        Reading whole = formula instanceof WindowedFormula windowed
                ? addCalls(cell, windowed, sources)
                : joined(Arrays.stream(sources), List.of());
        whole.ownRow().set(cell);
        readings.add(whole);
    }

    /** Returns all calls, each after those that it depends on. */
    public List<Call> calls() {
        return calls;
    }

    public Reading of(int cell) {
        return readings.get(cell);
    }

    /** Returns what some cells depend on together. */
    public Reading of(int[] cells) {
        return joined(Arrays.stream(cells), List.of());
    }

    private BitSet nextCell() {
        BitSet cell = new BitSet();
        cell.set(readings.size());
        return cell;
    }

    private Reading addCalls(int cell, WindowedFormula formula, int[] sources) {
        int first = calls.size();
        IntFunction<Reading> readingOf = call -> joined(
                Arrays.stream(formula.columnsIn(call)).map(place -> sources[place]),
                Arrays.stream(formula.callsIn(call))
                        .mapToObj(inner -> calls.get(first + inner))
                        .toList());
        for (int call = 0; call < formula.functions().size(); call++) {
            calls.add(new Call(cell, call, formula.functions().get(call), readingOf.apply(call)));
        }
        return readingOf.apply(WindowedFormula.WHOLE);
    }

    private Reading joined(IntStream cells, List<Call> within) {
        BitSet ownRow = new BitSet();
        int depth = 0;
        boolean ahead = false;
        for (Reading part : cells.mapToObj(readings::get).toList()) {
            ownRow.or(part.ownRow());
            depth = Math.max(depth, part.depth());
            ahead |= part.ahead();
        }
        for (Call call : within) {
            depth = Math.max(depth, call.operand().depth() + 1);
            ahead |= call.function() == WindowFunction.LEAD || call.operand().ahead();
        }
        return new Reading(ownRow, depth, ahead);
    }
}
