package dev.surety.internal.ingest.log;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.partitioningBy;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.ingest.Bins;
import dev.surety.internal.ingest.LabelColumns;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Cells;
import dev.surety.table.Dictionary;
import dev.surety.table.Doubles;
import dev.surety.table.Ints;
import dev.surety.table.OrderColumn;
import dev.surety.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** A log's cells, validated one by one and kept in file order. */
final class RawLog {

    /** An absent action or successor. It differs from the successors that {@link Log} sets aside. */
    static final int BLANK = -3;

    static final int TERMINAL = 1;
    static final int TRUNCATED = 2;
    static final int DONE = 4;

    private static final double MOST_COUNTED = 1e12;

    final Table table;
    final Ints episode = new Ints();
    final Ints state = new Ints();
    final Ints action = new Ints();
    final Ints next = new Ints();
    final Ints flags = new Ints();
    final Doubles propensity = new Doubles();

    /** Holds each row's count, which {@link SuccessSplitter} replaces. */
    Doubles count = new Doubles();

    /** The episodes' names, or the units'. */
    final Dictionary episodes;

    final RowSamples samples;
    final LabelColumns states;
    final LabelColumns actions;
    final ExtraColumns extras;
    final UnknownOutcomes unknownRewards;
    final @Nullable Doubles step;
    final @Nullable Doubles time;

    /** The time, or else the step, if it holds dates. */
    final @Nullable Doubles dates;

    /**
     * Holds each row's reward. {@link UnitFolder} replaces it by its unit's, and {@link SuccessSplitter} replaces a
     * number of successes by 1.
     */
    Doubles reward = new Doubles();

    private final Cells current;
    private final int rewardCell;
    private final int propensityCell;
    private int firstWithoutPropensity = -1;
    private boolean anyPropensity;

    RawLog(Table table, List<Bins> bins, @Nullable String armLabels, RowSamples samples) {
        this.samples = samples;
        this.table = table;
        this.current = table.current();
        this.episodes = new Dictionary(table, Integer.MAX_VALUE, "episodes");
        Map<Boolean, List<Bins>> ofAction = bins.stream()
                .collect(partitioningBy(
                        each -> ArrayUtils.contains(table.cells(LogColumns.ACTION), table.find(each.column()))));
        if (!requireNonNull(ofAction.get(true)).isEmpty() && table.has(LogColumns.PROPENSITY)) {
            throw BadTableException.of(Message.of(
                    "The propensity is that of one action, and not of its bin. Drop the column with %s, or the action's bins.",
                    Message.parameter("propensity")));
        }
        this.states = LabelColumns.states(table, LogColumns.STATE, requireNonNull(ofAction.get(false)));
        this.actions = LabelColumns.actions(table, LogColumns.ACTION, requireNonNull(ofAction.get(true)));
        this.extras = new ExtraColumns(table, armLabels);
        this.rewardCell = table.cell(LogColumns.outcome(table));
        this.unknownRewards = new UnknownOutcomes(table, rewardCell);
        this.propensityCell = table.cell(LogColumns.PROPENSITY);
        OrderColumn steps = table.has(LogColumns.STEP) ? new OrderColumn(table, table.cell(LogColumns.STEP)) : null;
        OrderColumn times = table.has(LogColumns.TIME) ? new OrderColumn(table, table.cell(LogColumns.TIME)) : null;
        WholeEpisodes whole = new WholeEpisodes(table);
        if (!table.graph().calls().isEmpty()) {
            table.computeWindows(new StepOrder(table));
        }
        readRows(steps, times);
        whole.require(this);
        this.step = steps == null ? null : steps.values();
        this.time = times == null ? null : times.values();
        this.dates = times != null && times.isDated() ? time : steps != null && steps.isDated() ? step : null;
        if (anyPropensity && firstWithoutPropensity >= 0) {
            table.fault(
                    firstWithoutPropensity,
                    LogColumns.PROPENSITY,
                    Message.of(
                            "Other rows have a propensity and this one has none. Fill it in, or drop the column with %s.",
                            Message.parameter("propensity")));
            table.findings().requireNoFaults();
        }
    }

    int rows() {
        return state.size();
    }

    /** Returns how many decisions a row stands for. */
    double weight(int row) {
        return count.size() == 0 ? 1 : count.get(row);
    }

    /** Returns the file's row that a row came from. {@link SuccessSplitter} adds a second copy of each after the last. */
    int inFile(int row) {
        return row < table.size() ? row : row - table.size();
    }

    /** Returns what chance decided for a row: its arm in a rollout, and otherwise its action. */
    int assigned(int row) {
        Arms arms = extras.arms;
        return arms == null ? action.get(row) : arms.of(row);
    }

    boolean isRollout() {
        return extras.arms != null;
    }

    boolean hasPropensities() {
        return anyPropensity;
    }

    boolean hasFlags() {
        return table.has(LogColumns.TERMINAL) || table.has(LogColumns.TRUNCATED) || table.has(LogColumns.DONE);
    }

    /** Returns whether the row only shows the state in which its episode stopped. */
    boolean isFinalState(int row) {
        return action.get(row) == BLANK;
    }

    private void readRows(@Nullable OrderColumn steps, @Nullable OrderColumn times) {
        LabelColumns successors = states.successors(LogColumns.NEXT_STATE);
        int[] episodeCells = table.cells(LogColumns.owner(table));
        int terminalCell = table.cell(LogColumns.TERMINAL);
        int truncatedCell = table.cell(LogColumns.TRUNCATED);
        int doneCell = table.cell(LogColumns.DONE);
        int countCell = table.cell(LogColumns.COUNT);
        int bytesPerRow = 36
                + 8 * extras.all.size()
                + (steps == null ? 0 : 4)
                + (times == null ? 0 : 8)
                + (propensityCell < 0 ? 0 : 8)
                + (countCell < 0 ? 0 : 8 + 4 * samples.groups.size());
        while (table.next()) {
            table.reserve(bytesPerRow);
            if (episodeCells.length > 0) {
                episode.add(readOwner(episodes, episodeCells));
            }
            if (steps != null) {
                steps.read();
            }
            if (times != null) {
                times.read();
            }
            state.add(states.read());
            next.add(successors.isBlank() ? BLANK : successors.read());
            flags.add((current.flag(terminalCell, LogColumns.TERMINAL) ? TERMINAL : 0)
                    | (current.flag(truncatedCell, LogColumns.TRUNCATED) ? TRUNCATED : 0)
                    | (current.flag(doneCell, LogColumns.DONE) ? DONE : 0));
            readDecision();
            if (countCell >= 0) {
                count.add(readCount(countCell));
            }
            samples.read(this);
        }
    }

    /** Returns the number of the current row's episode or unit. */
    static int readOwner(Dictionary names, int[] cells) {
        return cells.length == 1
                ? names.readRepeating(cells[0])
                : names.add(
                        Labels.join(
                                Arrays.stream(cells).mapToObj(names::normalised).toArray(String[]::new)),
                        cells[0]);
    }

    /** Returns whether {@code lead} leaves any of these decisions without its reward or a metric. */
    boolean settleUnknownOutcomes(DecisionOrder decisions) {
        boolean any = unknownRewards.settle(decisions);
        for (ExtraColumn metric : extras.of(LogColumns.METRICS)) {
            any |= metric.unknown.settle(decisions);
        }
        return any;
    }

    private boolean decides() {
        // Under lead every last row lacks its reward, so an action such as "none" there must not pass for a gap.
        if (unknownRewards.readsAhead()) {
            return !actions.isBlank();
        }
        return !(current.isMissing(rewardCell)
                ? actions.isMissing()
                : actions.isBlank() && current.outcome(rewardCell) == 0);
    }

    private void readDecision() {
        boolean decides = decides();
        if (!decides && !actions.isBlank() && actions.isKnown()) {
            table.findings()
                    .warn(
                            "no reward",
                            () ->
                                    "Line %d has no reward, so it was read as the state in which its episode stopped, as were any like it. Its action is one that other rows take. If it is a decision, give it a reward."
                                            .formatted(table.lineOf(table.size() - 1)));
        }
        action.add(decides ? actions.read() : BLANK);
        reward.add(decides ? unknownRewards.read() : 0);
        extras.read(decides);
        if (propensityCell < 0) {
            return;
        }
        double value = 1;
        if (decides && current.isBlank(propensityCell)) {
            firstWithoutPropensity = firstWithoutPropensity < 0 ? rows() - 1 : firstWithoutPropensity;
        } else if (decides) {
            anyPropensity = true;
            value = current.number(propensityCell);
            if (value <= 0 || value > 1) {
                current.fault(
                        propensityCell,
                        "The propensity is " + Figures.full(value)
                                + ". It must be above 0 and at most 1, or end in %.");
            }
        }
        propensity.add(value);
    }

    private double readCount(int cell) {
        double value = current.number(cell);
        if (value < 0 || value > MOST_COUNTED || (Double.isFinite(value) && value != Math.rint(value))) {
            current.fault(cell, "The count is " + Figures.full(value) + ". It must be a whole number from 0 to 1e12.");
        }
        return value;
    }
}
