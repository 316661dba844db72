package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;

/** Settles a held-out test from the training part. An implementation has no state. */
public interface Planner {

    /** @param candidate on the rehearsal's space */
    Proposal propose(Rehearsal rehearsal, Policy candidate, double risk);

    static Planner of(TestKind kind) {
        return switch (kind) {
            case REPLAY -> new ReplayPlanner();
            case IMPORTANCE_SAMPLING -> new ImportanceSamplingPlanner();
            case NORMAL_APPROXIMATION -> new NormalApproximation();
        };
    }

    /** @param cost how far below the true improvement the bound is expected to fall */
    record Proposal(TestPlan plan, double cost) {}
}
