package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a planner chose for a held-out test. The order, the split and the seeds are not here: {@link HoldOut} derives them.
 * This is stored as JSON, so fields may be added but never changed.
 *
 * @param planner its name and version. Only a {@link RefittingPlanner} is run again when the plan is
 * @param cap the most that is claimed of the improvement. It alone may be set after the test, since it can only lower a bound
 * @param cells for PAIRED and STEPWISE, conditions on the features and the time, within each of which the logger is one table
 * @param evidence the number of the evidence version that must run this plan, where the second would not do
 */
public record TestPlan(
        String planner,
        @Nullable ReplayPlan replay,
        @Nullable Bets importanceSampling,
        @Nullable PairedPlan paired,
        @Nullable FlowPlan flow,
        @Nullable Double cap,
        @Nullable List<String> cells,
        @Nullable Integer evidence,
        @Nullable StepwisePlan stepwise) {

    /** The empty plan serves a check that leaves nothing to choose. */
    public static final TestPlan EMPTY = new TestPlan("none", null, null);

    public TestPlan(String planner, @Nullable ReplayPlan replay, @Nullable Bets importanceSampling) {
        this(planner, replay, importanceSampling, null, null, null);
    }

    public TestPlan(
            String planner,
            @Nullable ReplayPlan replay,
            @Nullable Bets importanceSampling,
            @Nullable PairedPlan paired,
            @Nullable FlowPlan flow,
            @Nullable Double cap) {
        this(planner, replay, importanceSampling, paired, flow, cap, null, null, null);
    }

    public TestPlan(String planner, StepwisePlan stepwise) {
        this(planner, null, null, null, null, null, null, null, stepwise);
    }

    public TestPlan cappedAt(double most) {
        return new TestPlan(planner, replay, importanceSampling, paired, flow, most, cells, evidence, stepwise);
    }

    public TestPlan withCells(List<String> conditions) {
        return new TestPlan(planner, replay, importanceSampling, paired, flow, cap, conditions, evidence, stepwise);
    }

    public TestPlan forEvidence(int version) {
        return new TestPlan(planner, replay, importanceSampling, paired, flow, cap, cells, version, stepwise);
    }

    /** Returns the given part of the plan, and refuses a plan that lacks it or has any other. */
    public <P> P only(@Nullable P part) {
        UnsoundPlanException.require(
                part != null
                        && Stream.of(replay, importanceSampling, paired, flow, stepwise)
                                        .filter(Objects::nonNull)
                                        .count()
                                == 1,
                "it is not one for this check");
        return requireNonNull(part);
    }

    public double capped(double improvement) {
        return cap == null ? improvement : Math.min(improvement, cap);
    }
}
