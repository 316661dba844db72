package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Range;

/**
 * A two-sided interval for the mean of bounded draws that holds at every n at once. It intersects the Chernoff-KL
 * interval, which is tight near the ends of the range, with Maurer and Pontil's empirical Bernstein interval, which is
 * tight for a small variance. Each of the four sides gets {@code risk / (4·n·(n+1))}.
 */
final class MeanInterval {

    /** This share of the range's size is added to each end, for the rounding of the running mean. */
    private static final double RELATIVE_ROUNDING = 1e-12;

    // The bisection stops within this share of the interval's reach, or this distance. Stopping early only widens it.
    private static final double RELATIVE_PRECISION = 1e-4;
    private static final double ABSOLUTE_PRECISION = 1e-13;

    private MeanInterval() {}

    /**
     * Returns a confidence interval for the mean of n values, or the whole range if there are none.
     *
     * @param squares the sum of squared deviations from the mean
     */
    static Range of(double n, double mean, double squares, Range range, double risk) {
        if (n == 0 || range.width() == 0) {
            return range;
        }
        double evidence = Math.log(4 * n) + Math.log1p(n) - Math.log(risk);
        double scaled = (range.clip(mean) - range.min()) / range.width();
        double low = range.min() + range.width() * lowestMean(scaled, evidence / n);
        double high = range.max() - range.width() * lowestMean(1 - scaled, evidence / n);
        if (n > 1) {
            // The empirical Bernstein bound is sqrt(2·variance·L/n) + 7·width·L/(3(n-1)), with L = ln(2/risk).
            double level = evidence + Math.log(2);
            double reach = Math.sqrt(2 * Math.max(0, squares) / (n - 1) * level / n)
                    + 7 * range.width() * level / (3 * (n - 1));
            low = Math.max(low, mean - reach);
            high = Math.min(high, mean + reach);
        }
        double rounding = RELATIVE_ROUNDING * range.magnitude();
        return new Range(range.clip(low - rounding), range.clip(high + rounding));
    }

    /** Bisects for the least q with kl(p, q) ≤ radius, and returns the bracket's lower end. */
    private static double lowestMean(double p, double radius) {
        double outside = 0;
        double inside = p;
        while (inside - outside > RELATIVE_PRECISION * (p - inside) + ABSOLUTE_PRECISION) {
            double q = (outside + inside) / 2;
            double divergence = p * Math.log(p / q) + (p < 1 ? (1 - p) * Math.log((1 - p) / (1 - q)) : 0);
            if (divergence > radius) {
                outside = q;
            } else {
                inside = q;
            }
        }
        return outside;
    }
}
