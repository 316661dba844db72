package dev.surety.engine;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.check.NormalApproximation;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.method.Method;
import dev.surety.engine.proof.Question;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.witness.Witness;
import org.jspecify.annotations.Nullable;

/** Runs the check of an ACCEPT again, from its stored policy and witness. No method runs. */
public final class Rechecker {

    private final Question question;
    private final Settings settings;
    private final Provenance provenance;

    public Rechecker(Problem problem, Settings settings, Provenance provenance) {
        Admission.admit(problem, settings);
        this.question = settings.question(problem, provenance);
        this.settings = settings;
        this.provenance = provenance;
    }

    /** What an ACCEPT's evidence gives when it is checked again. */
    public record Recheck(Candidate candidate, Bounds bounds, Loss loss, Guarantee guarantee) {}

    /**
     * @param method ignored, since no proof depends on how its candidate was made
     * @param shadowed whether the policy is a table on pairs of states
     */
    public Recheck recheck(@Nullable Method method, Check check, Policy table, boolean shadowed, Witness witness) {
        TestPlan plan = witness.plan();
        RiskAllocation allocation =
                plan == null ? UnplannedEvidence.allocation(question, settings) : RiskAllocation.of(question, settings);
        ProofChecker checker = new ProofChecker(question, settings, allocation);
        ProofChecker.OverSet overSet = checker.overSet(check, table, shadowed, witness);
        Policy policy = overSet.policy();
        Bounds bounds;
        if (!check.isHeldOut()) {
            bounds = Bounds.of(overSet.bounds());
        } else if (plan == null) {
            bounds = UnplannedEvidence.repeat(question, settings, allocation, check, policy);
        } else if (check.kind().isAsymptotic()) {
            bounds = Bounds.of(NormalApproximation.bounds(
                    question, checker.holdOut().partition().test(), policy, allocation.testRisk(), Progress.NONE));
        } else {
            bounds = Bounds.of(checker.heldOut(check.kind(), plan, policy));
        }
        ShadowPolicy shadow = overSet.shadow();
        return new Recheck(
                new Candidate(policy, null, shadow == null ? null : new Candidate.Shadowed(shadow, 0), null),
                bounds,
                new Loss(overSet.loss().bound(), overSet.loss().closedForm(), witness),
                Guarantee.of(Assumptions.of(question.problem(), settings, provenance, check, shadowed)));
    }
}
