package dev.surety.engine.proof;

import dev.surety.internal.counts.Moments;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.function.DoublePredicate;

/**
 * Bounds the mean of a fixed number of non-negative draws from below, each with a mean of at most μ given those before.
 *
 * <p>To refute a mean m, wealth is multiplied by {@code 1 + λ(Y - m)}. For m ≥ μ and any λ in [0, 1/m) that is set
 * before the draw, it is a non-negative supermartingale, so by Ville's inequality it reaches 1/risk with probability at
 * most the risk. λ is what a bet that pays just that at the end would stake on normal draws (after Voráček and Orabona
 * 2025), which has no part in the proof.
 *
 * <p>The refuted means need not form an interval, so bisection would be unsound. A lattice is climbed until a mean
 * stands. From a start below μ, the climb passes μ only by refuting the first point at or above it, which is one point,
 * fixed beforehand.
 *
 * <p>See "The aimed bet" in docs/methods.md.
 *
 * @param variance a first guess of a draw's variance
 * @param step the distance between the lattice's points
 */
public record AimedBet(double variance, double step) {

    /** The most of its wealth that one draw can take. */
    private static final double BOLDEST = 0.9;

    /** Aiming a little past the goal makes up for draws that are not quite normal. */
    private static final double OVERSHOOT = 1.02;

    /** One stake serves this part of the draws that are left. */
    private static final int BLOCKS = 256;

    /** The first guess of the variance counts as this part of the draws. */
    private static final double GUESS_WEIGHT = 0.02;

    /** Limits the work that a plan can ask for. Stopping early only lowers the bound. */
    private static final int MOST_STEPS = 1000;

    /**
     * Returns the last lattice point above the start that the draws refute before one stands, or the start if the first
     * point stands. The climb takes at most 1,000 steps.
     *
     * @param start a bound that holds by a risk of its own
     * @throws UnsoundPlanException if the variance or the step is not positive and finite
     */
    public double lowerBound(double[] draws, double start, double risk) {
        requireValid();
        double[] spreads = spreads(draws);
        return climb(start, mean -> refutes(draws, spreads, mean, risk));
    }

    /**
     * Bounds the mean from below for blocks of counted draws, of which only the moments are known. Each block has one
     * stake, which is set from the blocks before it.
     *
     * @param floor no draw can lie further below 0
     * @param terms as in {@link Moments#logWealth}
     */
    public double lowerBound(List<Moments> blocks, double floor, double terms, double start, double risk) {
        requireValid();
        double all = Moments.sum(blocks).count();
        double guessed = 1 + GUESS_WEIGHT * all;
        double[] spreads = new double[blocks.size()];
        Moments seen = Moments.NONE;
        for (int block = 0; block < spreads.length; block++) {
            double squares = guessed * variance + (seen.count() > 0 ? seen.count() * seen.variance() : 0);
            spreads[block] = Math.sqrt(squares / (guessed + seen.count()) * (all - seen.count()));
            seen = seen.plus(blocks.get(block));
        }
        return climb(start, mean -> {
            double wealth = risk * (1 - DriftProofBound.RELATIVE_ROUNDING);
            for (int block = 0; block < spreads.length && wealth > risk * Bets.RUINED && wealth < 1; block++) {
                double stake = Math.min(stake(wealth, spreads[block]), Moments.BOLDEST / (floor + Math.abs(mean)));
                wealth *= StrictMath.exp(blocks.get(block).logWealth(stake, mean, floor, terms));
            }
            return wealth >= 1;
        });
    }

    private void requireValid() {
        UnsoundPlanException.require(
                variance > 0 && step > 0 && Double.isFinite(variance + step), "a variance and a step must be positive");
    }

    /**
     * Returns the stake λ for the present wealth, which is given as a share of the goal.
     *
     * @param spread the expected standard deviation of the sum of the draws that are left
     */
    private static double stake(double wealth, double spread) {
        double p = wealth / OVERSHOOT;
        // Tukey's approximation of the normal density at the quantile p.
        double density = 1.455 / (inversePower(p) + inversePower(1 - p));
        return density / (p * spread);
    }

    double climb(double start, DoublePredicate refuted) {
        double bound = start;
        double point = Math.floor(start / step) + 1;
        for (int i = 0; i < MOST_STEPS && refuted.test((point + i) * step); i++) {
            bound = (point + i) * step;
        }
        return bound;
    }

    /**
     * Returns, for each block, the expected standard deviation of the sum of the draws that are left. Each entry reads
     * only earlier draws.
     */
    private double[] spreads(double[] draws) {
        DoubleArrayList spreads = new DoubleArrayList();
        double guessed = 1 + GUESS_WEIGHT * draws.length;
        double squares = guessed * variance;
        double mean = 0;
        for (int i = 0; i < draws.length; ) {
            spreads.add(Math.sqrt(squares / (guessed + i) * (draws.length - i)));
            for (int end = blockEnd(draws, i); i < end; i++) {
                double deviation = draws[i] - mean;
                mean += deviation / (i + 1);
                squares += deviation * (draws[i] - mean);
            }
        }
        return spreads.toDoubleArray();
    }

    private static boolean refutes(double[] draws, double[] spreads, double mean, double risk) {
        // The wealth as a share of the goal, less what rounding can add to it.
        double wealth = risk * (1 - 8 * Math.ulp(1.0) * draws.length);
        for (int i = 0, block = 0; i < draws.length && wealth > risk * Bets.RUINED; block++) {
            double stake = Math.min(stake(wealth, spreads[block]), BOLDEST / mean);
            for (int end = blockEnd(draws, i); i < end; i++) {
                wealth *= 1 + stake * (draws[i] - mean);
                if (wealth >= 1) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Returns p to the power of -55/64, or about -0.86. Roots are alike on every machine, and far quicker than
     * StrictMath.pow.
     */
    private static double inversePower(double p) {
        double eighthRoot = Math.sqrt(Math.sqrt(Math.sqrt(p)));
        return eighthRoot * Math.sqrt(Math.sqrt(Math.sqrt(eighthRoot))) / p;
    }

    private static int blockEnd(double[] draws, int from) {
        return from + 1 + (draws.length - from) / BLOCKS;
    }
}
