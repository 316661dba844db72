package dev.surety.engine.check;

import dev.surety.engine.proof.Bets;
import java.util.Arrays;

/**
 * What the training part expects of a betting bound. It uses {@link StrictMath}, since evidence without a plan is
 * planned again, and must come out the same on every machine.
 *
 * @param loss how far the draws' mean lies below the quantity that they bound
 * @param draws how many the test part will give
 */
record BoundForecast(double loss, double mean, double variance, double draws) {

    /** What a mixture of bets costs beside the best single one, in nats. */
    private static final double MIXING = 0.35;

    /** The largest fraction staked. At 1, one draw of 0 would end the bet. */
    private static final double BOLDEST = 0.97;

    /** The weights of an eighth, a half, all and twice the forecast fraction. Staking too much costs more than too little. */
    private static final double[] WEIGHTS = {0.03, 0.22, 0.55, 0.2};

    // The edge is sought between these, on a log scale, to about a part in 2,500.
    private static final double SMALLEST_EDGE = 1e-7;
    private static final double LARGEST_EDGE = 1e4;
    private static final int BISECTIONS = 16;

    /** Builds a forecast from the first draws of a rehearsal. */
    static BoundForecast of(double loss, double[] rehearsed, int count, double draws) {
        double mean = Arrays.stream(rehearsed, 0, count).average().orElse(0);
        double squares = Arrays.stream(rehearsed, 0, count)
                .map(y -> (y - mean) * (y - mean))
                .sum();
        // One imagined draw of 0 keeps a short rehearsal from promising certainty.
        return new BoundForecast(loss, mean, (squares + mean * mean) / Math.max(1, count), draws);
    }

    /** Returns how far below the true value the bound is expected to fall. */
    double cost(double risk) {
        double edge = edge(risk);
        return loss + mean * edge / (1 + edge);
    }

    Bets bets(double risk) {
        if (!(mean > 0 && draws >= 1)) {
            return Bets.spread();
        }
        double stake = fraction(edge(risk));
        // The variance of tiny draws can be 0/0.
        stake = Double.isNaN(stake) ? 0 : stake;
        return new Bets(new double[] {stake / 8, stake / 2, stake, Math.min(BOLDEST, 2 * stake)}, WEIGHTS.clone());
    }

    /** Returns the least relative excess of the mean over the bound at which wealth is expected to reach 1/risk. */
    private double edge(double risk) {
        double needed = (MIXING - StrictMath.log(risk)) / draws;
        double low = SMALLEST_EDGE;
        double high = LARGEST_EDGE;
        for (int step = 0; step < BISECTIONS; step++) {
            double edge = Math.sqrt(low * high);
            double stake = fraction(edge);
            double swing = stake * (1 + edge) / (1 + stake * edge);
            if (StrictMath.log1p(stake * edge) - swing * swing * spread() / 2 >= needed) {
                high = edge;
            } else {
                low = edge;
            }
        }
        return high;
    }

    /** Returns Kelly's fraction for draws that are either 0 or one other value, with this mean and variance. */
    private double fraction(double edge) {
        return Math.min(BOLDEST, edge / (edge + spread() * (1 + edge)));
    }

    private double spread() {
        return mean > 0 ? variance / (mean * mean) : 1;
    }
}
