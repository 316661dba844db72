package dev.surety.engine.mdp;

import java.util.Arrays;

/**
 * The direction of a bound. An upper bound is a lower bound on the negated rewards, so one piece of code serves both:
 * it works on values multiplied by {@link #sign()}.
 */
public enum Side {
    LOWER,
    UPPER;

    public double sign() {
        return this == LOWER ? 1 : -1;
    }

    /** Returns the end of the range that a bound on this side falls back to. */
    public double end(Range range) {
        return this == LOWER ? range.min() : range.max();
    }

    public Range signed(Range range) {
        return this == LOWER ? range : new Range(-range.max(), -range.min());
    }

    /** Returns a copy of the values times this side's sign. Signing twice gives the original back. */
    public double[] signed(double[] values) {
        double[] copy = new double[values.length];
        Arrays.setAll(copy, i -> sign() * values[i] + 0.0);
        return copy;
    }
}
