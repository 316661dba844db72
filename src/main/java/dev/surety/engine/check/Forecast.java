package dev.surety.engine.check;

import java.util.Arrays;

/**
 * What the training part expects of a betting bound. It uses {@link StrictMath}, since plans follow from it and must be the
 * same on every machine.
 *
 * @param loss how far the draws' mean lies below the quantity that they bound
 * @param draws how many the test part will give
 */
record Forecast(double loss, double mean, double variance, double draws) {

    /** What a mixture of bets costs beside the best single one, in nats. */
    private static final double MIXING = 0.35;

    /** From the first draws of a rehearsal. */
    static Forecast of(double loss, double[] rehearsed, int count, double draws) {
        double mean = Arrays.stream(rehearsed, 0, count).average().orElse(0);
        double squares = Arrays.stream(rehearsed, 0, count)
                .map(y -> (y - mean) * (y - mean))
                .sum();
        // One imagined draw of 0 keeps a short rehearsal from promising certainty.
        return new Forecast(loss, mean, (squares + mean * mean) / Math.max(1, count), draws);
    }

    /** How far below the true value the bound is expected to fall. */
    double cost(double risk) {
        double edge = edge(risk);
        return loss + mean * edge / (1 + edge);
    }

    Betting bets(double risk) {
        return mean > 0 && draws >= 1 ? Betting.around(fraction(edge(risk))) : Betting.spread();
    }

    /** The least relative excess of the mean over the bound at which wealth is expected to reach 1/risk. */
    private double edge(double risk) {
        double needed = (MIXING - StrictMath.log(risk)) / draws;
        double low = 1e-7;
        double high = 1e4;
        for (int step = 0; step < 16; step++) {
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

    /** Kelly's fraction for draws that are either 0 or one other value, with this mean and variance. */
    private double fraction(double edge) {
        return Math.min(Betting.BOLDEST, edge / (edge + spread() * (1 + edge)));
    }

    private double spread() {
        return mean > 0 ? variance / (mean * mean) : 1;
    }
}
