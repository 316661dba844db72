package dev.surety.engine;

import dev.surety.engine.check.Bounds;

/**
 * What was proved of one outcome.
 *
 * @param margin in the outcome's units. It is infinite if it is a share of a return that may be negative
 * @param holds whether the bound on the improvement exceeds it
 */
public record MetricBound(String metric, Bounds bounds, Certificate.Returns estimates, double margin, boolean holds) {

    /** The outcome that the request is about. It comes first in a list. */
    public static final String REWARD = "reward";
}
