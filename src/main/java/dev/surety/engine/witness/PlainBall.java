package dev.surety.engine.witness;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * Computes lower bounds on the mean of outcomes {@code z} over all distributions within an L1 or Kullback-Leibler ball
 * around {@code p}. The caller allows for rounding.
 */
final class PlainBall {

    /** Outcomes closer than this count as the worst one, since their gaps would underflow. */
    private static final double LEAST_SPAN = 1e-290;

    /** The least gap that is tried, as a share of the span, keeps the logarithms below 33. */
    private static final double LEAST_GAP = 1e-14;

    /** The gap's logarithm is sought to this precision, which suffices since the bound is flat near the best gap. */
    private static final double SEARCH_PRECISION = 1e-7;

    private PlainBall() {}

    /**
     * Returns the least mean over an L1 ball. It takes half the radius from the best outcomes, one after the other, and
     * gives it to the worst. It overwrites {@code z}.
     *
     * @param least the worst outcome allowed, listed or not
     */
    static double l1(double[] p, double[] z, double least, double radius) {
        double mean = 0;
        for (int i = 0; i < p.length; i++) {
            mean += p[i] * z[i];
        }
        double budget = radius / 2;
        for (int taken = 0; taken < p.length && budget > 0; taken++) {
            int best = 0;
            for (int i = 1; i < p.length; i++) {
                best = z[i] > z[best] ? i : best;
            }
            double moved = Math.min(budget, p[best]);
            mean -= moved * (z[best] - least);
            budget -= moved;
            z[best] = Double.NEGATIVE_INFINITY;
        }
        return mean;
    }

    /**
     * Returns a lower bound on the mean over a Kullback-Leibler ball. Any gap gives a sound {@link #dual} bound, so the
     * search for the best one need not be trusted.
     */
    static double divergence(double[] p, double[] z, double least, double radius) {
        double span = Arrays.stream(z).max().orElse(least) - least;
        if (span < LEAST_SPAN) {
            return least;
        }
        DoubleUnaryOperator slope = logGap -> {
            double gap = span * Math.exp(logGap);
            double harmonic = 0;
            for (int i = 0; i < p.length; i++) {
                harmonic += p[i] * gap / (z[i] - least + gap);
            }
            return logMean(p, z, least, gap) + Math.log(harmonic) - radius;
        };
        double low = Math.log(LEAST_GAP);
        double high = Math.max(0, -Math.log(radius) / 2);
        double logGap = slope.applyAsDouble(low) <= 0
                ? low
                : slope.applyAsDouble(high) >= 0
                        ? high
                        : new BrentSolver(0, SEARCH_PRECISION, 0).findRoot(slope, low, high);
        return dual(p, z, least, radius, span * Math.exp(logGap));
    }

    /** Returns {@code ν + exp(Σ p·ln(z - ν) - radius)} at {@code ν = least - gap}, written so that nothing cancels. */
    private static double dual(double[] p, double[] z, double least, double radius, double gap) {
        return least + gap * Math.expm1(logMean(p, z, least, gap) - radius);
    }

    private static double logMean(double[] p, double[] z, double least, double gap) {
        double sum = 0;
        for (int i = 0; i < p.length; i++) {
            sum += p[i] * Math.log1p((z[i] - least) / gap);
        }
        return sum;
    }
}
