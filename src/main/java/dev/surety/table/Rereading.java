package dev.surety.table;

import dev.surety.internal.format.window.CallValues;
import dev.surety.internal.format.window.CellGraph;
import dev.surety.internal.format.window.EpisodeOrder;
import dev.surety.internal.format.window.RowCopy;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** Works out the window functions of a table's computed columns, and then hands its rows out again in the file's order. */
final class Rereading {
    private Rereading() {}

    /** Copies the rows that {@code nextKept} moves to, and shows each to the order. */
    static RowCopy copy(Table table, EpisodeOrder order, BooleanSupplier nextKept) {
        CellGraph graph = table.graph();
        return new RowCopy(table.row(), table.headers().size(), () -> {
            boolean more = nextKept.getAsBoolean();
            if (more) {
                table.current()
                        .derived()
                        .appendTo(table.row(), cell -> graph.of(cell).depth() == 0);
                order.read();
            }
            return more;
        });
    }

    /** Leaves the copy before its first row, and the derived cells knowing every call's values. */
    static void workOut(Table table, EpisodeOrder learned, RowCopy copy) {
        table.findings().requireNoFaults();
        if (copy.rows() == 0) {
            return;
        }
        EpisodeOrder.Sorted order = learned.sorted();
        DerivedCells derived = table.current().derived();
        Map<Integer, List<CellGraph.Call>> byDepth = table.graph().calls().stream()
                .collect(Collectors.groupingBy(call -> call.operand().depth(), TreeMap::new, Collectors.toList()));
        for (List<CellGraph.Call> calls : byDepth.values()) {
            List<CallValues> values = calls.stream()
                    .map(call -> new CallValues(copy.rows(), table::claim))
                    .toList();
            copy.rewind();
            for (int row = 0; copy.next(table.row()); row++) {
                derived.beginRow(row);
                for (int i = 0; i < calls.size(); i++) {
                    values.get(i)
                            .set(
                                    row,
                                    derived.evaluate(
                                            calls.get(i).cell(), calls.get(i).number()));
                }
            }
            for (int i = 0; i < calls.size(); i++) {
                values.get(i).apply(calls.get(i).function(), order);
                derived.learn(calls.get(i), values.get(i));
            }
        }
        copy.rewind();
    }
}
