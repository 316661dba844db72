package dev.surety.pages;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * How often a log tried each action in each state, and what that paid.
 *
 * @param withReward the visits whose reward is known
 */
record VisitTotals(Space space, long[] ofPair, long[] withReward, double[] rewardSum) {
    static VisitTotals of(Log log) {
        return within(log, null);
    }

    /** Counts only the rows that a horizon reaches, if there is one. */
    static VisitTotals within(Log log, @Nullable Integer horizon) {
        BitSet beyond = horizon == null ? new BitSet() : log.rowsFromStep(horizon);
        double[] rewardSum = new double[log.space().pairs()];
        long[] visits = new long[rewardSum.length];
        long[] withReward = new long[rewardSum.length];
        for (int row = beyond.nextClearBit(0); row < log.rows(); row = beyond.nextClearBit(row + 1)) {
            visits[log.pair()[row]] += log.weight(row);
            if (!Double.isNaN(log.reward()[row])) {
                withReward[log.pair()[row]] += log.weight(row);
                rewardSum[log.pair()[row]] += (double) log.weight(row) * log.reward()[row];
            }
        }
        return new VisitTotals(log.space(), visits, withReward, rewardSum);
    }

    @Nullable
    Double meanReward(int pair) {
        return withReward[pair] == 0 ? null : rewardSum[pair] / (double) withReward[pair];
    }

    long total() {
        return Arrays.stream(ofPair).sum();
    }

    long ofState(int state) {
        return state == Labels.ABSENT
                ? 0
                : Arrays.stream(ofPair, space.from(state), space.to(state)).sum();
    }

    /** Returns the pair's number, or {@link Labels#ABSENT} if it was never logged. */
    int pair(String state, String action) {
        int number = space.states().numberOf(state);
        return number == Labels.ABSENT
                ? Labels.ABSENT
                : space.pair(number, space.actions().numberOf(action));
    }
}
