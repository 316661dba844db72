package dev.surety.internal.check;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.witness.Witness;
import java.util.Map;

/**
 * What a search hands in for one hypothesis, and what evidence stores. None of it is trusted.
 *
 * @param plan the witness's own, except for evidence of the first format, which stores none
 */
public record Proof(Check check, Candidate candidate, Witness witness, TestPlan plan) {
    /** Makes the proof of a held-out check, which needs no value vectors. */
    public static Proof planned(Check check, Policy candidate, TestPlan plan) {
        return new Proof(check, Candidate.of(candidate), new Witness(Map.of(), plan), plan);
    }

    /**
     * Returns the proof with a cap on the claimed gain. The cap is noted in the plan, so that verification comes to the
     * same figure.
     */
    public Proof cappedAt(double most) {
        return withPlan(plan.cappedAt(most));
    }

    public Proof withPlan(TestPlan other) {
        return new Proof(check, candidate, witness.withPlan(other), other);
    }
}
