package dev.surety.table;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.window.CallValues;
import dev.surety.internal.format.window.CellGraph;
import dev.surety.internal.format.window.WindowedFormula;
import dev.surety.internal.message.Message;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Works out a row's derived cells, each when it is first needed, so that a row which the filter drops raises no fault. */
final class DerivedCells {
    private final Header header;
    private final Cells current;
    private final @Nullable Value[] known;
    private long droppedForNull;

    /** Maps each derived cell to the values of its calls of window functions, as far as they have been worked out. */
    private final Map<Integer, Map<Integer, CallValues>> calls = new HashMap<>();

    private int row;

    DerivedCells(Header header, Cells current) {
        this.header = header;
        this.current = current;
        this.known = new Value[header.names().size() - header.width()];
    }

    /**
     * Moves to a new row, and forgets the previous row's values.
     *
     * @param number counts the rows that the filter keeps, from 0
     */
    void beginRow(int number) {
        row = number;
        Arrays.fill(known, null);
    }

    boolean isKept() {
        Header.Derived filter = header.filter();
        try {
            Value result =
                    filter == null ? Value.TRUE : filter.formula().evaluate(place -> operand(filter.sources()[place]));
            droppedForNull += result.isMissing() ? 1 : 0;
            return result.isTrue();
        } catch (FormulaException e) {
            throw current.refusal(
                    null, Message.of("%s fails on this row. %s", Message.parameter("where"), e.sentence()));
        }
    }

    /** Warns of the rows on which the filter came to null, and refuses a file of which it kept none. */
    void reportFilter(Findings findings, boolean keptNone) {
        Message nulls = Message.of(
                "%s came to null on %s of the file's rows, and dropped them. To keep such rows, add a test such as: or age is null.",
                Message.parameter("where"), Figures.count(droppedForNull));
        if (droppedForNull > 0) {
            findings.advise("null filter", () -> nulls);
        }
        if (keptNone) {
            throw BadTableException.of(Message.of(
                    "%s keeps none of the file's rows.%s",
                    Message.parameter("where"), droppedForNull > 0 ? Message.of(" %s", nulls) : ""));
        }
    }

    /** Appends the derived cells. Those that are not ready stay empty. */
    void appendTo(Row target, IntPredicate ready) {
        for (int cell = header.width(); cell < header.names().size(); cell++) {
            target.add(ready.test(cell) ? get(cell).label() : "");
        }
    }

    void learn(CellGraph.Call call, CallValues values) {
        calls.computeIfAbsent(call.cell(), cell -> new HashMap<>()).put(call.number(), values);
    }

    Value get(int cell) {
        Value value = known[cell - header.width()];
        if (value == null) {
            value = evaluate(cell, WindowedFormula.WHOLE);
            known[cell - header.width()] = value;
        }
        return value;
    }

    /** Works out a cell on the current row, or the operand of one of its calls. */
    Value evaluate(int cell, int call) {
        Header.Derived derived = header.derived(cell);
        IntFunction<Value> cells = place -> operand(derived.sources()[place]);
        Map<Integer, CallValues> own = calls.isEmpty() ? Map.of() : calls.getOrDefault(cell, Map.of());
        try {
            return call == WindowedFormula.WHOLE && own.isEmpty()
                    ? derived.formula().evaluate(cells)
                    : ((WindowedFormula) derived.formula())
                            .evaluate(
                                    call,
                                    cells,
                                    inner -> requireNonNull(own.get(inner)).get(row));
        } catch (FormulaException e) {
            throw current.refusal(header.names().get(cell), Message.plain(e.sentence()));
        }
    }

    private Value operand(int cell) {
        if (cell < header.width()) {
            return current.value(cell);
        }
        // Text from a nested value or a formula is read as a cell's is, but always with a decimal point.
        Value value = get(cell);
        return value.text() != null && Double.isNaN(value.number()) && !current.isNaLabel(cell, value.text())
                ? Value.ofLabel(value.label())
                : value;
    }
}
