package dev.surety.engine.check;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A lower confidence bound on the mean of non-negative draws, by betting against each candidate mean. */
public final class Betting {

    static final double BOLDEST = 0.97;

    private final double[] fractions;
    private final double[] weights;

    private Betting(double[] fractions, double[] weights) {
        this.fractions = fractions;
        this.weights = weights;
    }

    /** For when nothing is known: an even mixture from 1e-4 to 0.95. */
    public static Betting spread() {
        int size = 14;
        double[] even = new double[size];
        Arrays.fill(even, 1.0 / size);
        return new Betting(
                IntStream.range(0, size).mapToDouble(i -> 0.95 / (1 << i)).toArray(), even);
    }

    /** For when the training part suggests a fraction. The test part never may: the bound must rise with every draw. */
    static Betting around(double fraction) {
        return new Betting(
                new double[] {fraction / 8, fraction / 2, fraction, Math.min(BOLDEST, 2 * fraction)},
                new double[] {0.03, 0.22, 0.55, 0.2});
    }

    /** The largest mean that some prefix of the draws refutes, or 0. */
    public double lowerBound(double[] draws, double risk) {
        // No prefix refutes its own average or anything above it.
        double standing = 0;
        double sum = 0;
        for (int i = 0; i < draws.length; i++) {
            sum += draws[i];
            standing = Math.max(standing, sum / (i + 1));
        }
        double refuted = 0;
        for (int step = 0; step < 200 && standing - refuted > 1e-8 * standing; step++) {
            double mean = (refuted + standing) / 2;
            if (refutes(draws, mean, risk)) {
                refuted = mean;
            } else {
                standing = mean;
            }
        }
        // Covers the rounding of the draws and of the products.
        return refuted * (1 - 1e-9);
    }

    private boolean refutes(double[] draws, double mean, double risk) {
        double[] wealth = weights.clone();
        for (double draw : draws) {
            double excess = draw / mean - 1;
            double total = 0;
            for (int i = 0; i < wealth.length; i++) {
                // A ruined bet is written off before its arithmetic turns slow.
                wealth[i] = wealth[i] < 1e-100 ? 0 : wealth[i] * (1 + fractions[i] * excess);
                total += wealth[i];
            }
            if (total >= 1 / risk) {
                return true;
            } else if (!(total > 0)) {
                return false;
            }
        }
        return false;
    }
}
