package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Figures;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import java.util.BitSet;

/**
 * The rows on which {@code lead} left the reward or a metric without a value. Such a row stays, since leaving it out would depend on
 * what followed its action. The scans at upload read 0 there, and the canonical table has an empty cell.
 */
final class UnknownOutcomes {
    private final Table table;
    private final int cell;
    private final boolean readsAhead;
    private final BitSet rows = new BitSet();

    UnknownOutcomes(Table table, int cell) {
        this.table = table;
        this.cell = cell;
        this.readsAhead = table.graph().of(cell).ahead();
    }

    boolean readsAhead() {
        return readsAhead;
    }

    /** Reads the outcome of the table's current row. */
    double read() {
        if (readsAhead && table.current().isMissing(cell)) {
            rows.set(table.size() - 1);
            return 0;
        }
        return table.current().outcome(cell);
    }

    boolean has(int row) {
        return rows.get(row);
    }

    /** Returns whether any of these decisions has no value, and warns if so. Only an episode's last one may. */
    boolean settle(DecisionOrder decisions) {
        int[] order = decisions.order();
        String name = table.nameOf(cell);
        long count = 0;
        for (int place = 0; place < order.length && readsAhead; place++) {
            if (has(order[place]) && place + 1 < order.length && !decisions.isFirst(place + 1)) {
                table.findings()
                        .fault(
                                table.lineOf(order[place]),
                                name,
                                "It comes to null on this row, and only an episode's last decision may lack its outcome. If that means 0, write coalesce(lead(x), 0).");
            }
            count += has(order[place]) ? 1 : 0;
        }
        table.findings().requireNoFaults();
        String counted = Figures.count(count);
        if (count > 0) {
            table.findings()
                    .warn(
                            "unknown " + name,
                            () ->
                                    "lead leaves the last decision without a value of %s in %s of the episodes. Those rows stay, and count at their worst for the new policy. If nothing came of them, write coalesce(lead(x), 0)."
                                            .formatted(Findings.quote(name), counted));
        }
        return count > 0;
    }
}
