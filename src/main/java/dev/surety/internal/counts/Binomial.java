package dev.surety.internal.counts;

import dev.surety.engine.order.RandomDraws;

/**
 * Draws from a binomial distribution with up to 10¹⁵ trials. Verification draws again, so this uses only arithmetic that
 * is the same on every machine, and must never change. The libraries' samplers stop at 2³¹ trials and promise neither.
 *
 * <p>A small mean is drawn by the gaps between successes, and any other by transformed rejection (Hörmann 1993, BTRS).
 */
public final class Binomial {
    private static final double LEAST_MEAN_FOR_REJECTION = 10;

    private Binomial() {}

    /** Returns the number of successes. A chance of 0 or less gives none, and one of 1 or more gives all. */
    public static long draw(long trials, double chance, RandomDraws random) {
        if (trials == 0 || chance <= 0) {
            return 0;
        } else if (chance > 0.5) {
            return trials - draw(trials, 1 - chance, random);
        }
        return (double) trials * chance < LEAST_MEAN_FOR_REJECTION
                ? byGaps(trials, chance, random)
                : byRejection((double) trials, chance, random);
    }

    private static long byGaps(long trials, double chance, RandomDraws random) {
        double logFailure = StrictMath.log1p(-chance);
        long successes = -1;
        for (double used = 0; used <= (double) trials; successes++) {
            used += 1 + Math.floor(StrictMath.log1p(-random.next()) / logFailure);
        }
        return successes;
    }

    private static long byRejection(double n, double p, RandomDraws random) {
        double deviation = Math.sqrt(n * p * (1 - p));
        double b = 1.15 + 2.53 * deviation;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        double mode = Math.floor((n + 1) * p);
        while (true) {
            double u = random.next() - 0.5;
            double v = random.next();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + n * p + 0.5);
            if (k >= 0
                    && k <= n
                    && ((edge >= 0.07 && v <= 0.92 - 4.2 / b)
                            || StrictMath.log(v * (2.83 + 5.1 / b) * deviation / (a / (edge * edge) + b))
                                    <= logOdds(n, p, k, mode))) {
                return (long) k;
            }
        }
    }

    /** Returns the logarithm of the chance of k successes over that of m. No two large terms cancel in it. */
    private static double logOdds(double n, double p, double k, double m) {
        return (k - m) * StrictMath.log(p * (n - k + 1) / ((1 - p) * (k + 1)))
                + (m + 0.5) * StrictMath.log1p((m - k) / (k + 1))
                + (n - m + 0.5) * StrictMath.log1p((k - m) / (n - k + 1))
                + stirlingRest(m)
                + stirlingRest(n - m)
                - stirlingRest(k)
                - stirlingRest(n - k);
    }

    /** Returns what {@code ln √(2π) + (k + ½)·ln(k + 1) - (k + 1)} lacks of ln k!. */
    private static double stirlingRest(double k) {
        if (k < 30) {
            return stirlingRest(k + 1) + (k + 1.5) * StrictMath.log1p(1 / (k + 1)) - 1;
        }
        double square = (k + 1) * (k + 1);
        return (1.0 / 12 - (1.0 / 360 - 1.0 / 1260 / square) / square) / (k + 1);
    }
}
