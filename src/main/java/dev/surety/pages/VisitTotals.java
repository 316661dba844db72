package dev.surety.pages;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How often a log tried each action in each state, and what that paid.
 *
 * @param withReward the visits whose reward is known
 */
record VisitTotals(Space space, long[] ofPair, long[] withReward, double[] rewardSum) {
    static VisitTotals of(Log log) {
        double[] rewardSum = new double[log.space().pairs()];
        long[] withReward = new long[rewardSum.length];
        for (int row = 0; row < log.rows(); row++) {
            if (!Double.isNaN(log.reward()[row])) {
                withReward[log.pair()[row]] += log.weight(row);
                rewardSum[log.pair()[row]] += (double) log.weight(row) * log.reward()[row];
            }
        }
        return new VisitTotals(log.space(), log.visits(), withReward, rewardSum);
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

    /** The pair's number, or {@link Labels#ABSENT} if it was never logged. */
    int pair(String state, String action) {
        int number = space.states().numberOf(state);
        return number == Labels.ABSENT
                ? Labels.ABSENT
                : space.pair(number, space.actions().numberOf(action));
    }
}
