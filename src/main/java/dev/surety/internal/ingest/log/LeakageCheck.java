package dev.surety.internal.ingest.log;

import dev.surety.internal.format.window.CellGraph;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.ColumnNames;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;

/** Refuses target leakage: a column that was known only after the action, read by one that must be known before it. */
final class LeakageCheck {
    private static final List<Column> OUTCOMES = List.of(
            LogColumns.REWARD,
            LogColumns.SUCCESSES,
            LogColumns.METRICS,
            LogColumns.NEXT_STATE,
            LogColumns.TERMINAL,
            LogColumns.TRUNCATED,
            LogColumns.DONE,
            LogColumns.COUNT);
    private static final List<Column> CHOICE =
            List.of(LogColumns.ACTION, LogColumns.PROPENSITY, LogColumns.ARM, LogColumns.ARM_SHARE);

    static final List<Column> AFTER_THE_STATE =
            Stream.concat(OUTCOMES.stream(), CHOICE.stream()).toList();

    /** The fields of DSJSON from which the action, its propensity and the reward are made. */
    private static final Pattern BANDIT_LABEL = Pattern.compile("(?is)_label.*|[apo]|_outcomes");

    private final Table table;
    private final CellGraph graph;

    LeakageCheck(Table table) {
        this.table = table;
        this.graph = table.graph();
    }

    /**
     * Refuses a feature, a score or a computed state that reads what came later. A released log may use one of its own
     * columns as it likes for the state, so only a computed state is looked at.
     */
    void requireNone() {
        requireArmApart();
        int[] features = table.cells(LogColumns.FEATURES);
        int[] states = Arrays.stream(table.cells(LogColumns.STATE))
                .filter(table::isComputed)
                .toArray();
        for (Column later : AFTER_THE_STATE) {
            require(LogColumns.FEATURES, features, later);
            require(LogColumns.STATE, states, later);
        }
        OUTCOMES.forEach(later -> require(LogColumns.SCORES, table.cells(LogColumns.SCORES), later));
        BitSet read = reads(features);
        unmapped().filter(read::get).findFirst().ifPresent(cell -> {
            throw refusal(LogColumns.FEATURES, cell, "tells what was done or what came of it");
        });
    }

    /**
     * Refuses a rollout whose arm is entangled with its other columns. A rollout takes its arms to be alike until the
     * policies differ. So the arm may come from no outcome, and nothing that is compared may read it, on any row. An
     * outcome may still read the action, even where that names the arm.
     */
    private void requireArmApart() {
        if (!table.has(LogColumns.ARM)) {
            return;
        }
        int arm = table.cell(LogColumns.ARM);
        for (Column role : List.of(LogColumns.ARM, LogColumns.ARM_SHARE)) {
            OUTCOMES.forEach(later -> require(role, table.cells(role), later));
        }
        BitSet sources = table.lineage(arm);
        IntStream.range(0, table.cellCount()).filter(table::isComputed).forEach(sources::clear);
        boolean isAction = table.lineage(table.cells(LogColumns.ACTION)).intersects(sources);
        for (Column role : List.of(
                LogColumns.STATE, LogColumns.FEATURES, LogColumns.SCORES, LogColumns.REWARD, LogColumns.METRICS)) {
            BitSet read = table.lineage(table.cells(role));
            boolean readsArm =
                    read.get(arm) || (!sources.isEmpty() && sources.stream().allMatch(read::get));
            if (readsArm && !(isAction && OUTCOMES.contains(role))) {
                throw BadTableException.of(Message.of(
                        "%s reads the column %s, which gives the rollout's arm. The arms may differ only by the actions that they take.",
                        Message.parameter(role.parameter()),
                        Findings.quote(table.nameOf(read.get(arm) ? arm : sources.nextSetBit(0)))));
            }
        }
    }

    /** Returns whether the filter may have picked rows by what was done, or by what came of it. */
    boolean filtersByOutcome() {
        BitSet later = new BitSet();
        Stream.of(CHOICE, List.of(LogColumns.SCORES))
                .flatMap(List::stream)
                .forEach(column -> later.or(table.lineage(table.cells(column))));
        later.andNot(graph.of(ArrayUtils.addAll(table.cells(LogColumns.FEATURES), table.cells(LogColumns.STATE)))
                .ownRow());
        OUTCOMES.forEach(column -> later.or(table.lineage(table.cells(column))));
        CHOICE.forEach(column -> Arrays.stream(table.cells(column)).forEach(later::set));
        unmapped().forEach(later::set);
        return later.intersects(reads(table.filterCells()));
    }

    /**
     * Returns the cells, all that they are computed from on their own row, and any nested value that holds one of those
     * or lies within it.
     */
    private BitSet reads(int[] cells) {
        BitSet lineage = graph.of(cells).ownRow();
        BitSet read = new BitSet();
        IntStream.range(0, table.cellCount())
                .filter(cell -> lineage.stream().anyMatch(own -> own == cell || holds(own, cell) || holds(cell, own)))
                .forEach(read::set);
        return read;
    }

    private boolean holds(int whole, int part) {
        String name = table.nameOf(whole);
        return !name.isEmpty() && StringUtils.startsWithAny(table.nameOf(part), name + ".", name + "[");
    }

    /** Columns that come after the action, though no parameter names them. */
    private IntStream unmapped() {
        boolean json = table.layout().format().contains("DSJSON");
        ColumnNames successors = new ColumnNames(LogColumns.NEXT_STATE.names());
        List<String> headers = table.headers();
        return IntStream.range(0, headers.size())
                .filter(cell -> successors.find(headers.get(cell)).length > 0
                        || headers.get(cell).equals("action_features")
                        || (json && BANDIT_LABEL.matcher(headers.get(cell)).matches()));
    }

    private void require(Column role, int[] cells, Column later) {
        BitSet read = reads(cells);
        for (int cell : table.cells(later)) {
            if (read.get(cell)) {
                throw refusal(role, cell, "is the log's " + nounOf(later));
            }
            // A propensity is often made of what was known before, such as the segment.
            int[] sources = later.equals(LogColumns.PROPENSITY) || later.equals(LogColumns.ARM_SHARE)
                    ? new int[0]
                    : sourcesOf(cell, later);
            int[] shared = Arrays.stream(sources).filter(read::get).toArray();
            if (shared.length > 0
                    && shared.length == sources.length
                    && !graph.of(cell).ahead()) {
                throw refusal(role, shared[0], "gives the log's " + nounOf(later));
            } else if (shared.length > 0) {
                table.findings()
                        .advise(
                                "leakage " + role.parameter(),
                                () -> Message.of(
                                        "The column %s is read by %s, and also goes into the %s. That is safe only if it was known before the action.",
                                        Findings.quote(table.nameOf(shared[0])),
                                        Message.parameter(role.parameter()),
                                        nounOf(later)));
            }
        }
    }

    /** Returns the file's columns behind a computed one. An outcome may also read the action, as for its cost. */
    private int[] sourcesOf(int cell, Column column) {
        BitSet sources = graph.of(new int[] {cell}).ownRow();
        if (!column.equals(LogColumns.ACTION)) {
            sources.andNot(graph.of(table.cells(LogColumns.ACTION)).ownRow());
        }
        return sources.stream()
                .filter(source -> source != cell && !table.isComputed(source))
                .toArray();
    }

    private static String nounOf(Column column) {
        return column.equals(LogColumns.METRICS)
                ? "metric"
                : column.name().contains(":") ? column.parameter() : column.name();
    }

    private BadTableException refusal(Column role, int cell, String what) {
        return BadTableException.of(Message.of(
                "%s reads the column %s, which %s. It may read only what was known before the %s.",
                Message.parameter(role.parameter()),
                Findings.quote(table.nameOf(cell)),
                what,
                role.equals(LogColumns.SCORES) ? "outcome" : "action"));
    }
}
