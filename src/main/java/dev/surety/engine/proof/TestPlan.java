package dev.surety.engine.proof;

import org.jspecify.annotations.Nullable;

/**
 * All that a planner chose for a held-out test. The order, the split and the seeds are not here: {@link HoldOut} derives them.
 * This is stored as JSON, so fields may be added but never changed.
 *
 * @param planner its name and version. Only a {@link RefittingPlanner} is run again when the plan is
 * @param cap the most that is claimed of the improvement. It alone may be set after the test, since it can only lower a bound
 */
public record TestPlan(
        String planner,
        @Nullable ReplayPlan replay,
        @Nullable Bets importanceSampling,
        @Nullable Double cap) {

    /** For a check that leaves nothing to choose. */
    public static final TestPlan EMPTY = new TestPlan("none", null, null);

    public TestPlan(String planner, @Nullable ReplayPlan replay, @Nullable Bets importanceSampling) {
        this(planner, replay, importanceSampling, null);
    }

    public TestPlan cappedAt(double most) {
        return new TestPlan(planner, replay, importanceSampling, most);
    }

    public double capped(double improvement) {
        return cap == null ? improvement : Math.min(improvement, cap);
    }
}
