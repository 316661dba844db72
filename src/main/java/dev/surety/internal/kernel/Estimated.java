package dev.surety.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Pairs a bound with the estimates that are shown beside it. The estimates never decide a verdict.
 *
 * @param gain the estimated gain
 * @param baseline the baseline's estimated return
 * @param upper null where the check has no weights, or a finding stands against it
 */
public record Estimated(
        Bound bound, double gain, double baseline, @Nullable Upper upper) {

    /**
     * An upper bound on the gain, at a risk of its own.
     *
     * @param margin at most the true margin, since a relative one is known only within bounds
     */
    public record Upper(double gain, double margin) {}

    /** Returns the upper bound, which is never shown below the estimate. */
    public @Nullable Double upperBound() {
        return upper == null ? null : Math.max(upper.gain(), gain);
    }

    /** Returns whether the candidate is proved worse than the baseline. */
    public boolean provedWorse() {
        return upper != null && Math.max(upper.gain(), gain) < 0;
    }

    /** Returns whether the gain is proved to lie below the margin, so that more data would not help. */
    public boolean provedShort() {
        return upper != null && Math.max(upper.gain(), gain) < upper.margin();
    }
}
