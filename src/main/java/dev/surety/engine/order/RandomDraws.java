package dev.surety.engine.order;

import dev.surety.engine.mdp.Fingerprint;
import java.util.Arrays;
import java.util.function.IntSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;

/** Seeded random draws that are the same on every JDK, so that a check can be run again. */
public final class RandomDraws {

    private final UniformRandomProvider source;

    private RandomDraws(long seed) {
        source = new SplitMix64(seed);
    }

    /** Returns a random stream that is determined by the seed, and is separate for each purpose. */
    public static RandomDraws of(String seed, String purpose) {
        return new RandomDraws(Long.parseUnsignedLong(
                new Fingerprint().add(seed).add(purpose).hex().substring(0, 16), 16));
    }

    /** Returns a uniform draw from 0 up to 1. */
    public double next() {
        return source.nextDouble();
    }

    public int[] permutation(int size) {
        int[] order = new int[size];
        for (int i = 0; i < size; i++) {
            int j = source.nextInt(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        return order;
    }

    /**
     * Draws an index from {@code from} up to {@code to} in proportion to its weight, given the weights' sum, which is
     * positive.
     */
    public int pick(double[] weights, int from, int to, double total) {
        double left = next() * total;
        int last = from;
        for (int i = from; i < to && left >= 0; i++) {
            last = weights[i] > 0 ? i : last;
            left -= weights[i];
        }
        return last;
    }

    /** Draws from one long distribution by bisection. */
    public IntSupplier sampler(int[] outcomes, double[] weights) {
        double[] cumulative = weights.clone();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        return () -> {
            int found = Arrays.binarySearch(cumulative, next() * cumulative[cumulative.length - 1]);
            return outcomes[Math.min(outcomes.length - 1, found >= 0 ? found + 1 : -found - 1)];
        };
    }
}
