package dev.surety.internal.ingest.log;

import dev.surety.internal.format.window.CellGraph;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/** Refuses the uses of step, times, lag and lead in computed columns that cannot be worked out, or that would leak the future. */
final class WindowCheck {
    /** The file is read once more for each level. */
    private static final int MOST_DEPTH = 8;

    private static final List<Column> MAY_READ_AHEAD =
            List.of(LogColumns.REWARD, LogColumns.METRICS, LogColumns.NEXT_STATE);
    private static final List<Column> ORDER = List.of(LogColumns.EPISODE, LogColumns.STEP, LogColumns.TIME);

    private final Table table;
    private final CellGraph graph;

    WindowCheck(Table table) {
        this.table = table;
        this.graph = table.graph();
    }

    void require() {
        if (graph.calls().isEmpty()) {
            return;
        }
        requireOrder();
        for (Column column : LogColumns.ALL) {
            if (!MAY_READ_AHEAD.contains(column)
                    && graph.of(table.cells(column)).ahead()) {
                throw refusal(
                        "%s reads a column that uses lead. Only the reward, a metric or the next state may come from the next row.",
                        Message.parameter(column.parameter()));
            }
        }
        graph.calls().forEach(this::require);
    }

    private void requireOrder() {
        if (!table.has(LogColumns.EPISODE) || !(table.has(LogColumns.STEP) || table.has(LogColumns.TIME))) {
            throw refusal(
                    "%s uses step, times, lag or lead, which need each episode's rows in order. Name the episode's column with %s, and that of its order with %s or %s.",
                    Message.parameter("compute"),
                    Message.parameter("episode"),
                    Message.parameter("step"),
                    Message.parameter("time"));
        }
        for (Column column : ORDER) {
            if (graph.of(table.cells(column)).depth() > 0) {
                throw refusal(
                        "%s settles the order of the rows, so it cannot read a column that uses step, times, lag or lead.",
                        Message.parameter(column.parameter()));
            }
        }
        if (graph.of(table.filterCells()).depth() > 0) {
            throw refusal(
                    "%s keeps or drops whole episodes, so it cannot read a column that uses step, times, lag or lead. For an episode's first steps alone, ask with a horizon.",
                    Message.parameter("where"));
        }
    }

    private void require(CellGraph.Call call) {
        String name = Findings.quote(table.nameOf(call.cell()));
        if (call.operand().depth() >= MOST_DEPTH) {
            throw refusal(
                    "In the column %s, more than %s calls of times, lag and lead stand within each other, which is the limit.",
                    name, MOST_DEPTH);
        } else if (call.operand().ahead()) {
            throw refusal(
                    call.function() == WindowFunction.LEAD
                            ? "The column %s takes %s of a value that uses lead. That comes after the next action, which would get no credit for it."
                            : "The column %s takes %s of a value that uses lead, which may not have been known before the action. Read the file's own column instead.",
                    name,
                    call.function().symbol());
        } else if (call.function() == WindowFunction.LEAD) {
            BitSet read = (BitSet) call.operand().ownRow().clone();
            read.and(decidedOnTheirRow());
            if (!read.isEmpty()) {
                throw refusal(
                        "The column %s takes lead of %s, which tells what the next decision was or what came of it. That cannot be this decision's outcome.",
                        name, Findings.quote(table.nameOf(read.nextSetBit(0))));
            }
        }
    }

    /** Returns the cells that the mapping itself says are settled only by their row's action. */
    private BitSet decidedOnTheirRow() {
        BitSet cells = graph.of(table.cells(LogColumns.ACTION)).ownRow();
        cells.andNot(graph.of(ArrayUtils.addAll(table.cells(LogColumns.STATE), table.cells(LogColumns.FEATURES)))
                .ownRow());
        LeakageCheck.AFTER_THE_STATE.forEach(
                column -> Arrays.stream(table.cells(column)).forEach(cells::set));
        return cells;
    }

    private static BadTableException refusal(String template, Object... arguments) {
        return BadTableException.of(Message.of(template, arguments));
    }
}
