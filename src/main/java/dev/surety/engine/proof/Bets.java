package dev.surety.engine.proof;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fixed mixture of bets, which bounds the mean of non-negative draws from below.
 *
 * <p>Let each draw Y have a mean of at most μ given those before. For a fraction f in [0, 1), the wealth
 * {@code Π (1 + f·(Y/μ - 1))} is a non-negative supermartingale, and so is a mixture whose weights sum to at most 1. By
 * Ville's inequality it ever reaches 1/risk with probability at most the risk. Wealth falls as μ grows, so a mean at
 * which some prefix gets there lies below μ. Hence the draws may stop anywhere, and lowering one only lowers the bound.
 *
 * <p>See "The betting bound" in docs/methods.md.
 *
 * @param fractions the part of its wealth that each bet stakes on a draw
 * @param weights each bet's first wealth
 */
public record Bets(double[] fractions, double[] weights) {

    /** Limits the work that a plan can ask for. */
    private static final int MOST_BETS = 64;

    /** Halving this often reaches any mean that a double can tell from 0 beside the draws. */
    private static final int MOST_BISECTIONS = 200;

    private static final double RELATIVE_PRECISION = 1e-8;

    /** This share is taken off the bound, for the rounding of the draws and of the products. */
    private static final double RELATIVE_ROUNDING = 1e-9;

    /** A bet with less wealth is written off, before its arithmetic turns slow. */
    static final double RUINED = 1e-100;

    /**
     * Returns the default bets, for when nothing is known: an even mixture of fractions that halve from 0.95 to about
     * 1e-4.
     */
    public static Bets spread() {
        int size = 14;
        double[] even = new double[size];
        Arrays.fill(even, 1.0 / size);
        return new Bets(
                IntStream.range(0, size).mapToDouble(i -> 0.95 / (1 << i)).toArray(), even);
    }

    /**
     * Returns a lower bound on the draws' mean that fails with probability at most the risk. It is the largest mean
     * that some prefix of the draws refutes, found by bisection, or 0 if none is refuted.
     *
     * @throws UnsoundPlanException if the fractions or the weights are not valid
     */
    public double lowerBound(double[] draws, double risk) {
        double goal = requireValid() / risk;
        // No prefix refutes its own average or anything above it.
        double standing = 0;
        double sum = 0;
        for (int i = 0; i < draws.length; i++) {
            sum += draws[i];
            standing = Math.max(standing, sum / (i + 1));
        }
        double refuted = 0;
        for (int step = 0; step < MOST_BISECTIONS && standing - refuted > RELATIVE_PRECISION * standing; step++) {
            double mean = (refuted + standing) / 2;
            if (refutes(draws, mean, goal)) {
                refuted = mean;
            } else {
                standing = mean;
            }
        }
        return refuted * (1 - RELATIVE_ROUNDING);
    }

    /** Refuses invalid bets, and returns the sum of their weights, or 1 if that is less. */
    double requireValid() {
        UnsoundPlanException.require(
                fractions.length == weights.length && fractions.length <= MOST_BETS,
                "there may be " + MOST_BETS + " bets, each with one weight");
        UnsoundPlanException.require(
                Arrays.stream(fractions).allMatch(fraction -> fraction >= 0 && fraction < 1),
                "a bet must stake a fraction from 0 up to 1");
        return UnsoundPlanException.requireShares(weights, "the weights of the bets");
    }

    private boolean refutes(double[] draws, double mean, double goal) {
        double[] wealth = weights.clone();
        for (double draw : draws) {
            double excess = draw / mean - 1;
            double total = 0;
            for (int i = 0; i < wealth.length; i++) {
                wealth[i] = wealth[i] < RUINED ? 0 : wealth[i] * (1 + fractions[i] * excess);
                total += wealth[i];
            }
            if (total >= goal) {
                return true;
            } else if (!(total > 0)) {
                return false;
            }
        }
        return false;
    }
}
