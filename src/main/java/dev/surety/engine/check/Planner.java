package dev.surety.engine.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.proof.FlowPlan;
import dev.surety.engine.proof.ReplayPlan;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import java.util.List;
import java.util.function.UnaryOperator;

/** Settles a held-out test from the training part. An implementation has no state. */
public interface Planner {

    /**
     * Plans a test of the candidate, and forecasts its cost.
     *
     * @param candidate on the rehearsal's space
     */
    Proposal propose(Rehearsal rehearsal, Policy candidate, double risk);

    static Planner of(TestKind kind) {
        return switch (kind) {
            case REPLAY -> new ReplayPlanner();
            case IMPORTANCE_SAMPLING -> new ImportanceSamplingPlanner();
            case PAIRED -> new PairedPlanner();
            case FLOW -> new FlowPlanner();
            case STEPWISE ->
                throw new IllegalArgumentException("STEPWISE is planned from features, which a rehearsal lacks");
            case NORMAL_APPROXIMATION -> new NormalApproximation();
        };
    }

    /**
     * Holds a plan with its forecast cost.
     *
     * @param cost how far below the true improvement the bound is expected to fall
     */
    record Proposal(TestPlan plan, double cost) {

        /** Returns this proposal for a Markov test that takes only a share of its risk. */
        public Proposal withShare(double share) {
            FlowPlan flow = plan.flow();
            if (flow != null) {
                FlowPlan own = new FlowPlan(
                        flow.origin(),
                        flow.states(),
                        flow.steps(),
                        flow.scale(),
                        flow.bets(),
                        share * flow.riskShare());
                return new Proposal(new TestPlan(plan.planner(), null, null, null, own, null), cost);
            }
            ReplayPlan replay = requireNonNull(plan.replay());
            UnaryOperator<List<ReplayPlan.Pass>> scaled = passes -> passes.stream()
                    .map(pass ->
                            new ReplayPlan.Pass(share * pass.riskShare(), pass.bets(), pass.inOrder(), pass.pooled()))
                    .toList();
            return new Proposal(
                    new TestPlan(
                            plan.planner(),
                            new ReplayPlan(scaled.apply(replay.candidate()), scaled.apply(replay.baseline())),
                            null),
                    cost);
        }
    }
}
