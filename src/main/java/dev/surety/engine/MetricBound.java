package dev.surety.engine;

import dev.surety.engine.check.Bounds;

/**
 * What was proved of one outcome.
 *
 * @param holds whether the bound on the improvement exceeds its margin
 */
public record MetricBound(String metric, Bounds bounds, Certificate.Returns estimates, boolean holds) {

    /** The outcome that the request is about. It comes first in a list. */
    public static final String REWARD = "reward";
}
