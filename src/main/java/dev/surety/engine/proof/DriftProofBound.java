package dev.surety.engine.proof;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bounds the average of the draws' means from below, where each mean, given the past, may be anything.
 *
 * <p>Let Y ≥ 0 have the mean μ, let c > 0 be fixed, and λ = f/c for a fraction f in [0, 1). Then {@code 1 + λ(Y - c)} is positive, and
 * its mean {@code 1 + λ(μ - c)} is at most {@code exp(λ(μ - c))}. So {@code Π (1 + λ(Y - c))·exp(-λ(μ - c))} is a supermartingale, as is
 * a mixture, and it ends at 1/risk or more with probability at most the risk. It falls as the average μ grows. The claim after n draws
 * is about those n, so only the last one counts, never the best. Their order plays no part, so ties in time do no harm.
 */
final class DriftProofBound {

    /** Enough to halve any bracket to the last digits. */
    private static final int BISECTIONS = 100;

    /** Taken off the bound, as a share of it and of c, for the rounding of the sums. */
    private static final double RELATIVE_ROUNDING = 1e-9;

    private DriftProofBound() {}

    /** @param guess c, which must not depend on the draws */
    static double lowerBound(double[] draws, double guess, Bets bets, double risk) {
        double goal = bets.requireValid() / risk;
        if (!(guess > 0)) {
            return 0;
        }
        double[] fractions = bets.fractions();
        double[] growth = Arrays.stream(fractions)
                .map(fraction -> Arrays.stream(draws)
                        .map(draw -> Math.log1p(fraction * (draw - guess) / guess))
                        .sum())
                .toArray();
        double refuted = 0;
        double standing = Arrays.stream(draws).average().orElse(0);
        for (int step = 0; step < BISECTIONS; step++) {
            double mean = (refuted + standing) / 2;
            double wealth = IntStream.range(0, fractions.length)
                    .mapToDouble(i -> bets.weights()[i]
                            * Math.exp(growth[i] - fractions[i] * draws.length * (mean - guess) / guess))
                    .sum();
            // A draw so far above c that its logarithm overflows proves nothing.
            if (wealth >= goal && Arrays.stream(growth).allMatch(Double::isFinite)) {
                refuted = mean;
            } else {
                standing = mean;
            }
        }
        return Math.max(0, refuted - RELATIVE_ROUNDING * (refuted + guess));
    }
}
