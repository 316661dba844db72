package dev.surety.engine.proof;

import org.jspecify.annotations.Nullable;

/**
 * All that a planner chose for a held-out test. The order, the split and the seeds are not here: {@link HoldOut} derives them.
 * This is stored as JSON, so fields may be added but never changed.
 *
 * @param planner its name and version. Only a {@link RefittingPlanner} is run again when the plan is
 */
public record TestPlan(
        String planner,
        @Nullable ReplayPlan replay,
        @Nullable Bets importanceSampling) {

    /** For a check that leaves nothing to choose. */
    public static final TestPlan EMPTY = new TestPlan("none", null, null);
}
