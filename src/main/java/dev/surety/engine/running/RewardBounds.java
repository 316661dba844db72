package dev.surety.engine.running;

import dev.surety.engine.mdp.Range;
import java.util.BitSet;

/**
 * What is known of some single decisions' rewards, where the log does not hold them exactly. Each claim takes the end
 * that is worst for it.
 *
 * @param earlier what each decision's episode had earned before it. Both policies earn that, so only a claim about a share of the baseline's return adds it
 */
public record RewardBounds(double[] low, double[] high, double[] earlier) {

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
