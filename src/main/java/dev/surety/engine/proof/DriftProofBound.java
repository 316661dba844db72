package dev.surety.engine.proof;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bounds the average of the draws' means from below, where each mean, given the past, may be anything.
 *
 * <p>Let Y ≥ 0 have the mean μ, let c > 0 be fixed, and λ = f/c for a fraction f in [0, 1). Then {@code 1 + λ(Y - c)}
 * is positive, and its mean {@code 1 + λ(μ - c)} is at most {@code exp(λ(μ - c))}. So
 * {@code Π (1 + λ(Y - c))·exp(-λ(μ - c))} is a supermartingale, as is a mixture, and it ends at 1/risk or more with
 * probability at most the risk. It falls as the average μ grows. The claim after n draws is about those n, so only the
 * last one counts, never the best. Their order plays no part, so ties in time do no harm.
 *
 * <p>See "The drift-proof bound" in docs/methods.md.
 */
public final class DriftProofBound {

    /** This many steps of Newton's method suffice, since each doubles the correct digits. */
    private static final int STEPS = 6;

    /** This share of the bound and of c is taken off the bound, for the rounding of the sums. */
    public static final double RELATIVE_ROUNDING = 1e-9;

    private DriftProofBound() {}

    /**
     * Returns a lower bound on the average of the non-negative draws' means that fails with probability at most the
     * risk. The bound is 0 if the guess is not positive, or the draws refute no positive mean.
     *
     * @param guess c, which must not depend on the draws
     */
    public static double lowerBound(double[] draws, double guess, Bets bets, double risk) {
        double goal = bets.requireValid() / risk;
        double[] fractions = bets.fractions();
        double[] stakes = Arrays.stream(fractions)
                .map(fraction -> fraction * draws.length / guess)
                .toArray();
        double[] levels = new double[stakes.length];
        Arrays.setAll(levels, i -> guess + logWealth(draws, guess, fractions[i]) / stakes[i]);
        double bound = largestRefuted(stakes, levels, bets.weights(), goal);
        return guess > 0 && bound > 0 ? Math.max(0, bound - RELATIVE_ROUNDING * (bound + guess)) : 0;
    }

    /**
     * Returns an x at which {@code Σ weight·exp(stake·(level - x))} still reaches the goal, close to the largest. A bet
     * whose level is not finite is left out. The sum's logarithm is convex and falls, so Newton's method never passes
     * the root from the left.
     */
    public static double largestRefuted(double[] stakes, double[] levels, double[] weights, double goal) {
        int[] usable = IntStream.range(0, stakes.length)
                .filter(i -> stakes[i] > 0 && Double.isFinite(levels[i] * stakes[i]))
                .toArray();
        double x = Double.NEGATIVE_INFINITY;
        for (int i : usable) {
            x = Math.max(x, levels[i] - StrictMath.log(goal / weights[i]) / stakes[i]);
        }
        for (int step = 0; step < STEPS; step++) {
            double wealth = 0;
            double slope = 0;
            for (int i : usable) {
                double own = weights[i] * StrictMath.exp(stakes[i] * (levels[i] - x));
                wealth += own;
                slope += own * stakes[i];
            }
            if (!(wealth > goal && Double.isFinite(slope))) {
                break;
            }
            x += StrictMath.log(wealth / goal) * wealth / slope;
        }
        return x;
    }

    /**
     * Returns one bet's log wealth, less an allowance for rounding. It multiplies as far as a double holds, since a
     * logarithm for each draw is slow.
     */
    private static double logWealth(double[] draws, double guess, double fraction) {
        double stake = fraction / guess;
        double sum = -4 * Math.ulp(1.0) * draws.length / (1 - fraction);
        double product = 1;
        for (double draw : draws) {
            product *= 1 + stake * (draw - guess);
            if (!(product > Bets.RUINED && product < 1 / Bets.RUINED)) {
                sum += StrictMath.log(product);
                product = 1;
            }
        }
        return sum + StrictMath.log(product);
    }
}
