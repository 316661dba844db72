package dev.surety.internal.ingest.log;

import static dev.surety.internal.message.Message.parameter;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.Doubles;
import dev.surety.table.Findings;
import dev.surety.table.Permutations;
import dev.surety.table.Spelling;
import dev.surety.table.Table;
import dev.surety.table.ValueColumn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Makes one decision of each unit's rows. The earliest row stands for the unit, and is given the unit's reward. */
final class UnitFolder {

    /** The largest number that a stored table can be read back with. */
    private static final double LARGEST_REWARD = 1e100;

    /** The order of the rows, their grouping, and the units' rewards twice over. */
    private static final int BYTES_PER_ROW = 28;

    private final RawLog raw;
    private final Table table;
    private final UnitReward kind;

    private final @Nullable MixedUnits mixed;
    private final @Nullable PendingEpisodes pending;

    UnitFolder(RawLog raw, UnitReward kind, @Nullable MixedUnits mixed, @Nullable PendingEpisodes pending) {
        this.mixed = mixed;
        this.pending = pending;
        this.raw = raw;
        this.table = raw.table;
        this.kind = kind;
    }

    /** Refuses, before any row is read, a file whose rows are not single decisions. */
    static void requireSingleDecisions(Table table, @Nullable EpisodeEnd episodeEnd) {
        if (table.has(LogColumns.COUNT)) {
            throw BadTableException.of(Message.of(
                    "%s needs one row for each decision, and these rows have counts. Export them ungrouped, "
                            + "or switch the column off with %s if it means something else.",
                    parameter("unit"), parameter("count")));
        }
        List<Column> episodic = LogColumns.EPISODIC.stream().filter(table::has).toList();
        if (!episodic.isEmpty()) {
            throw BadTableException.of(Message.of(
                    "%s is for logs of single decisions, and this file has episodes. Name the unit's column with %s "
                            + "instead. If every row is a whole episode, switch the other columns off with %s.",
                    parameter("unit"), parameter("episode"), LogColumns.switchedOff(episodic, false)));
        }
        if (episodeEnd == EpisodeEnd.TRUNCATED) {
            throw BadTableException.of(Message.of(
                    "%s makes each unit a whole episode, which %s denies. Leave that out, "
                            + "or name the unit's column with %s instead.",
                    parameter("unit"), parameter("episodeEnd", "TRUNCATED"), parameter("episode")));
        }
    }

    DecisionOrder fold() {
        table.claim((long) BYTES_PER_ROW * raw.rows());
        int[] names = raw.episodes.inOrder();
        raw.episode.renumber(Permutations.inverse(names, names.length));
        int[] rows = Permutations.grouped(raw.episode, names.length, this::compareAge);
        raw.episode.renumber(names);

        IntArrayList earliest = new IntArrayList(names.length);
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        int mixedUnits = 0;
        double[] rewards = new double[names.length];
        List<ExtraColumn> metrics = raw.extras.of(LogColumns.METRICS);
        table.claim(16L * metrics.size() * raw.rows());
        double[][] totals = new double[metrics.size()][names.length];
        for (int from = 0, end = 0; from < rows.length; from = end) {
            int first = rows[from];
            int unit = raw.episode.get(first);
            int to = from;
            boolean twoActions = false;
            for (; end < rows.length && raw.episode.get(rows[end]) == unit; end++) {
                if (pending == null || pending.isWithinWindow(first, rows[end])) {
                    to++;
                    twoActions |= !raw.isFinalState(rows[end]) && raw.action.get(rows[end]) != raw.action.get(first);
                }
            }
            raw.next.set(first, Log.END);
            // A unit that began too late is passed on as it is, to be counted among the episodes that are left out.
            boolean counts = pending == null || !pending.beginsTooLate(first);
            mixedUnits += counts && twoActions ? 1 : 0;
            if (counts && twoActions && mixed == MixedUnits.DROP) {
                continue;
            }
            earliest.add(first);
            if (counts) {
                requireOneDecision(rows, from, to);
                rewards[unit] = total(raw.reward::get, rows, from, to);
                range.accept(rewards[unit]);
                for (int m = 0; m < totals.length; m++) {
                    totals[m][unit] = total(metrics.get(m).values()::number, rows, from, to);
                }
            }
        }
        table.findings().requireNoFaults();
        replaceOutcomes(rewards, metrics, totals);
        warnOfRange(range);
        reportMixed(mixedUnits, earliest.isEmpty());
        BitSet starts = new BitSet();
        starts.set(0, earliest.size());
        return new DecisionOrder(
                earliest.toIntArray(), starts, place -> raw.episodes.get(raw.episode.get(earliest.getInt(place))));
    }

    /** Gives each row the outcomes of its unit. */
    private void replaceOutcomes(double[] rewards, List<ExtraColumn> metrics, double[][] totals) {
        raw.reward = new Doubles();
        for (int row = 0; row < raw.rows(); row++) {
            raw.reward.add(rewards[raw.episode.get(row)]);
        }
        for (int m = 0; m < totals.length; m++) {
            ValueColumn folded = new ValueColumn(table::claim);
            for (int row = 0; row < raw.rows(); row++) {
                folded.add(totals[m][raw.episode.get(row)]);
            }
            metrics.get(m).replace(folded);
        }
    }

    private void reportMixed(int units, boolean noneKept) {
        if (noneKept) {
            throw BadTableException.of(Message.of(
                    "Every unit saw two actions, so %s leaves none. If each row was randomised afresh, leave %s out.",
                    parameter("mixedUnits", "DROP"), parameter("unit")));
        }
        if (units > 0) {
            table.findings()
                    .warn(
                            "mixed",
                            () -> "The units that saw two actions %s: %s in all."
                                    .formatted(
                                            mixed == MixedUnits.DROP
                                                    ? "were left out"
                                                    : "count under their first, with all their rewards",
                                            Figures.count(units)));
        }
    }

    private int compareAge(int a, int b) {
        int sign = raw.time == null ? 0 : Double.compare(raw.time.get(a), raw.time.get(b));
        return sign != 0 || raw.step == null ? sign : Double.compare(raw.step.get(a), raw.step.get(b));
    }

    /** Records at most one fault for a unit, so that one answer names many units. */
    private void requireOneDecision(int[] rows, int from, int to) {
        Arms arms = raw.extras.arms;
        int first = rows[from];
        for (int i = from; i < to; i++) {
            int row = rows[i];
            if (raw.isFinalState(row)) {
                Message detail = Message.of("The row has no action. With %s, every row needs one.", parameter("unit"));
                table.fault(row, LogColumns.ACTION, detail);
                return;
            } else if (arms != null && !arms.requireSame(first, row, "unit")) {
                return;
            } else if (mixed == null && raw.action.get(row) != raw.action.get(first)) {
                table.fault(
                        row,
                        LogColumns.ACTION,
                        Message.of(
                                "%s A unit gets one action. Keep such units under their first with %s, or leave them out with %s. Either makes the guarantee CONDITIONAL. Only if every row was randomised afresh, leave %s out.",
                                contrast("action", first),
                                parameter("mixedUnits", "FIRST"),
                                parameter("mixedUnits", "DROP"),
                                parameter("unit")));
                return;
            } else if (compareAge(first, row) == 0 && raw.action.get(row) != raw.action.get(first)) {
                unordered(
                        row,
                        first,
                        LogColumns.ACTION,
                        Message.of("leave such units out with %s", parameter("mixedUnits", "DROP")));
                return;
            } else if (compareAge(first, row) == 0 && raw.state.get(row) != raw.state.get(first)) {
                unordered(row, first, LogColumns.STATE, keepFixed(LogColumns.STATE));
                return;
            } else if (compareAge(first, row) == 0
                    && raw.hasPropensities()
                    && raw.propensity.get(row) != raw.propensity.get(first)) {
                Message otherWay = Message.of("drop the column with %s", parameter("propensity"));
                unordered(row, first, LogColumns.PROPENSITY, otherWay);
                return;
            }
            for (ExtraColumn column : compareAge(first, row) == 0 ? raw.extras.all : List.<ExtraColumn>of()) {
                if (!column.role.equals(LogColumns.METRICS) && column.values().compare(first, row) != 0) {
                    Message detail = unordered(first, column.name, keepFixed(column.role));
                    table.findings().fault(table.lineOf(row), column.name, detail);
                    return;
                }
            }
        }
    }

    private static Message keepFixed(Column role) {
        return Message.of("keep in %s only what is fixed for a unit", parameter(role.parameter()));
    }

    private void unordered(int row, int first, Column column, Message otherWay) {
        table.fault(row, column, unordered(first, column.name(), otherWay));
    }

    private Message unordered(int first, String what, Message otherWay) {
        return Message.of(
                "%s Nothing says which row came first. Name a column that does with %s or %s, or %s.",
                contrast(what, first), parameter("time"), parameter("step"), otherWay);
    }

    private String contrast(String what, int first) {
        return "Unit %s has another %s on line %d."
                .formatted(Findings.quote(raw.episodes.get(raw.episode.get(first))), what, table.lineOf(first));
    }

    /**
     * Sums a unit's outcomes exactly and in decimal, so that the order of the rows does not count and 0.1 and 0.2 make
     * 0.3.
     */
    private double total(IntToDoubleFunction outcome, int[] rows, int from, int to) {
        if (to - from == 1) {
            return outcome.applyAsDouble(rows[from]);
        }
        BigDecimal sum = BigDecimal.ZERO;
        for (int i = from; i < to; i++) {
            double value = outcome.applyAsDouble(rows[i]);
            // Only a row without an action lacks it, and that is a fault already.
            value = Double.isNaN(value) ? 0 : value;
            sum = sum.add(value == (int) value ? BigDecimal.valueOf((int) value) : new BigDecimal(Spelling.of(value)));
        }
        BigDecimal exact =
                kind == UnitReward.SUM ? sum : sum.divide(BigDecimal.valueOf(to - from), MathContext.DECIMAL128);
        // Through text, since BigDecimal's own rounding differs between Java versions.
        double reward = Double.parseDouble(exact.toString()) + 0.0;
        if (Math.abs(reward) > LARGEST_REWARD) {
            table.fault(rows[from], LogColumns.REWARD, "This unit's rewards sum to more than ±1e100. Rescale them.");
        }
        return reward;
    }

    private void warnOfRange(DoubleSummaryStatistics rewards) {
        table.findings()
                .advise(
                        "unit",
                        () -> Message.of(
                                "Each unit's rows became one decision with the %s of their rewards, which runs from %s to %s here. "
                                        + "%s now applies to that: declare the least and the most that a unit could get.",
                                kind == UnitReward.SUM ? "sum" : "mean",
                                Figures.full(rewards.getMin()),
                                Figures.full(rewards.getMax()),
                                Field.REWARD_RANGE));
    }
}
