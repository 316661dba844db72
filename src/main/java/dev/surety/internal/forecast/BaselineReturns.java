package dev.surety.internal.forecast;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import org.jspecify.annotations.Nullable;

/**
 * What a forecast needs to know of today's policy.
 *
 * @param range of an episode's return
 * @param mean of an episode's return
 * @param shareAffected of the episodes, those in which the policies differ at some step
 * @param affectedMean of such an episode's return from that step on
 * @param affectedVariance of the same, among the episodes that share that step
 * @param steps how many such steps there are
 * @param early what the episodes that are cut off before the others would cost
 * @param atTheEnd the same for those that are still running where the longest ones stop, if there is no horizon
 */
public record BaselineReturns(
        Range range,
        double mean,
        double shareAffected,
        double affectedMean,
        double affectedVariance,
        int steps,
        CutOff early,
        CutOff atTheEnd) {
    /** A conversion's deviation, rounded up to two digits, exceeds the true one by less than this factor. */
    private static final double ROUNDING = 1.1;

    /**
     * What cut-off episodes lack counts against the candidate. All three figures are averages over all episodes.
     *
     * @param share of the episodes
     * @param loss what they take off the gain
     */
    public record CutOff(double share, double loss, double squaredLoss) {
        static final CutOff NONE = new CutOff(0, 0, 0);

        CutOff plus(CutOff other) {
            return new CutOff(share + other.share, loss + other.loss, squaredLoss + other.squaredLoss);
        }
    }

    /**
     * Takes the policies to differ in every episode from its start.
     *
     * @param deviation null for the largest that the range allows at this mean, which is that of a conversion
     */
    public static BaselineReturns of(Range range, double mean, @Nullable Double deviation) {
        double largest = largestVariance(range, mean);
        if (!range.contains(mean)) {
            throw new Refusal(
                    Field.BASELINE_MEAN,
                    "It must lie within the range of an episode's return, from %s to %s.",
                    Figures.full(range.min()),
                    Figures.full(range.max()));
        } else if (deviation != null && deviation > ROUNDING * Math.sqrt(largest)) {
            throw new Refusal(
                    Field.STANDARD_DEVIATION,
                    "With this mean and this range it cannot exceed %s. Check %s and %s.",
                    Figures.brief(Math.sqrt(largest)),
                    Field.BASELINE_MEAN,
                    Field.REWARD_RANGE);
        }
        return new BaselineReturns(
                range, mean, 1, mean, deviation == null ? largest : deviation * deviation, 1, CutOff.NONE, CutOff.NONE);
    }

    /**
     * Returns the variance in the candidate's arm, if it gains so much on an affected episode. The variance keeps its share
     * of the largest that the mean allows. That is exact for a conversion, and close for revenue that rises by more buyers.
     */
    double varianceAfter(double effect) {
        double before = largestVariance(range, affectedMean);
        double after = largestVariance(range, affectedMean + effect);
        return before > 0 ? after * Math.min(1, affectedVariance / before) : after;
    }

    private static double largestVariance(Range range, double mean) {
        return Math.max(0, (mean - range.min()) * (range.max() - mean));
    }
}
