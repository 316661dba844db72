package dev.surety.engine.running;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What is known of some single decisions' rewards, where the log does not hold them exactly. Each claim takes the end
 * that is worst for it.
 *
 * @param earlier what each decision's episode had earned before it. Both policies earn that, so only a claim about a share of the baseline's return adds it
 */
public record RewardBounds(double[] low, double[] high, double[] earlier) {

    /**
     * Returns the log with each row's reward at the end that is worst for a sum of the two policies' returns.
     *
     * @param factors of the candidate's return and of the baseline's
     */
    public Log worstFor(double[] factors, Problem problem, Range range) {
        Log log = requireNonNull(problem.log());
        double[] reward = new double[log.rows()];
        Arrays.setAll(reward, row -> {
            double weight = factors[0] * requireNonNull(problem.candidate()).of(log.pair()[row])
                    + factors[1] * problem.baseline().of(log.pair()[row]);
            return range.clip((weight < 0 ? high : low)[row] + (factors[0] + factors[1] == 0 ? 0 : earlier[row]));
        });
        return log.withReward(reward);
    }

    /** Returns the bounds of rewards that are exact, except on some rows where they may be anything in the range. */
    public static RewardBounds unknownOn(BitSet rows, double[] reward, Range range) {
        double[] low = reward.clone();
        double[] high = reward.clone();
        rows.stream().forEach(row -> {
            low[row] = range.min();
            high[row] = range.max();
        });
        return new RewardBounds(low, high, new double[reward.length]);
    }
}
