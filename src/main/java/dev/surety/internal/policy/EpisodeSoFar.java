package dev.surety.internal.policy;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.table.Findings;
import dev.surety.table.Value;
import dev.surety.table.ValueColumn;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What was known when one decision was made: its state and features, and the earlier rows of its episode. The
 * decision's own action and reward cannot be reached from here, so no policy can depend on them.
 */
public final class EpisodeSoFar {
    private final String state;
    private final @Nullable Log log;
    private final int[] stateOfPair;
    private final int row;
    private final int step;

    private EpisodeSoFar(String state, @Nullable Log log, int[] stateOfPair, int row, int step) {
        this.state = state;
        this.log = log;
        this.stateOfPair = stateOfPair;
        this.row = row;
        this.step = step;
    }

    /** An earlier decision of the same episode, with what came of it. */
    public record Earlier(EpisodeSoFar known, String action, double reward) {}

    /** Returns a view for each row of a log. */
    static IntFunction<EpisodeSoFar> rowsOf(Log log) {
        int[] stateOfPair = log.space().stateOfPairs();
        // The last row that was asked for and its step, so that the next row need not search for its episode's start.
        int[] last = {-1, -1};
        return row -> {
            last[1] = !log.isOrdered() || log.starts().get(row)
                    ? 0
                    : row == last[0] + 1 ? last[1] + 1 : row - log.starts().previousSetBit(row);
            last[0] = row;
            return at(log, stateOfPair, row, last[1]);
        };
    }

    /** Returns a view without a row, for a policy that {@link RowPolicy#readsOnlyState}. */
    public static EpisodeSoFar inState(String state) {
        return new EpisodeSoFar(state, null, new int[0], -1, 0);
    }

    private static EpisodeSoFar at(Log log, int[] stateOfPair, int row, int step) {
        return new EpisodeSoFar(log.space().states().get(stateOfPair[log.pair()[row]]), log, stateOfPair, row, step);
    }

    public String state() {
        return state;
    }

    /** Returns the number of earlier rows in the episode. */
    public int step() {
        return step;
    }

    /** Logs are told apart by identity, since two that differ only in a feature would otherwise pass for one. */
    @SuppressWarnings("ReferenceEquality")
    boolean isSameRowAs(@Nullable EpisodeSoFar other) {
        return other != null && other.log == log && other.row == row;
    }

    /** Returns this row's value of a feature or a score. */
    public Value valueOf(ValueColumn column) {
        return column.get(row);
    }

    /** Returns the decision before this one. There is none at an episode's start, nor in counts, which have no order. */
    public Optional<Earlier> previous() {
        return log == null || !log.isOrdered() || log.starts().get(row)
                ? Optional.empty()
                : Optional.of(new Earlier(
                        at(log, stateOfPair, row - 1, step - 1),
                        log.space().actionName(log.pair()[row - 1]),
                        log.reward()[row - 1]));
    }

    /** Names a row in a message. The stored order is given, since the file's own order is not kept. */
    public static String describe(int row) {
        return "row " + Figures.count(row + 1L) + " of the dataset's /content";
    }

    String place() {
        return log == null ? "in state " + Findings.quote(state) : "on " + describe(row);
    }
}
