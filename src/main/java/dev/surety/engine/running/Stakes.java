package dev.surety.engine.running;

import dev.surety.engine.proof.DriftProofBound;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The bets of a trial, which follow from the range and at most the size of its first batch, so that no outcome has a
 * part in them.
 *
 * <p>Let each draw Y have a mean of at most μ_t given the past, and let {@code 1 + λY > 0}. Then
 * {@code Π (1 + λY)·exp(-λμ_t)} is a supermartingale, and so is a mixture over λ, even if each bet makes its draws in
 * its own way. By Ville's inequality it ever reaches 1/risk with probability at most the risk. So the bound on the
 * average of the μ_t holds after every draw at once.
 *
 * <p>There are 13 bets, each staking {@code λ = 0.9/F} for floors F that double from the width. See "Trials" in
 * docs/methods.md.
 *
 * @param width no draw need fall further below 0 than this
 */
public record Stakes(double width) {
    static final int BETS = 13;

    /** The most of its wealth that one draw can take from a bet. */
    private static final double BOLDEST = 0.9;

    /** The smaller bets suit only gains that take millions of rows, which can afford a small share. */
    private static final double[] WEIGHTS = weights();

    /** Returns how far below 0 a bet lets its draws fall. A deeper floor makes them less noisy. */
    double floor(int bet) {
        return width * (1 << bet);
    }

    double stake(int bet) {
        return BOLDEST / floor(bet);
    }

    /** Returns a bet's {@code Σ ln(1 + λY)}. It multiplies as far as a double holds, since a logarithm for each draw is slow. */
    double logWealth(int bet, double[] draws) {
        double stake = stake(bet);
        double sum = 0;
        double product = 1;
        for (double draw : draws) {
            product *= 1 + Math.min(1e150, stake * draw);
            if (!(product > 1e-100 && product < 1e100)) {
                sum += StrictMath.log(product);
                product = 1;
            }
        }
        return sum + StrictMath.log(product);
    }

    /** Returns a bet's {@code Σ ln(1 + λY)} over so many copies of each draw, less what rounding can have added. */
    double logWealth(int bet, double[] draws, double[] counts) {
        double sum = 0;
        double sizes = 0;
        for (int i = 0; i < draws.length; i++) {
            double term = counts[i] * StrictMath.log1p(Math.min(1e150, stake(bet) * draws[i]));
            sum += term;
            sizes += Math.abs(term);
        }
        return sum - Math.ulp(1.0) * (draws.length + 16) * sizes;
    }

    /**
     * Returns a lower bound on the average of the draws' means, or minus the width if the bets prove nothing better.
     *
     * @param wealth each bet's {@code Σ ln(1 + λY)}
     */
    double lowerBound(double[] wealth, double draws, double risk) {
        double[] stakes =
                IntStream.range(0, BETS).mapToDouble(bet -> stake(bet) * draws).toArray();
        double[] levels = IntStream.range(0, BETS)
                .mapToDouble(bet -> wealth[bet] / stakes[bet])
                .toArray();
        double bound = DriftProofBound.largestRefuted(stakes, levels, WEIGHTS, 1 / risk);
        return bound > -width ? bound - DriftProofBound.RELATIVE_ROUNDING * width : -width;
    }

    /**
     * Returns the mixture's wealth against this mean, over the draws between two points. Each array ends with its
     * number of draws.
     */
    double evidence(double[] now, double[] then, double mean) {
        double total = 0;
        for (int bet = 0; bet < BETS; bet++) {
            total += WEIGHTS[bet] * StrictMath.exp(now[bet] - then[bet] - stake(bet) * mean * (now[BETS] - then[BETS]));
        }
        return total;
    }

    private static double[] weights() {
        double[] shares = IntStream.range(0, BETS)
                .mapToDouble(bet -> bet < 7 ? 1 : bet < 10 ? 0.4 : 0.1)
                .toArray();
        double total = Arrays.stream(shares).sum();
        return Arrays.stream(shares).map(share -> share / total).toArray();
    }
}
