package dev.surety.engine;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.check.NormalApproximation;
import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Refitters;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.TrainingRows;
import dev.surety.engine.scored.Scores;
import dev.surety.engine.witness.Witness;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs the check of an ACCEPT again, from its stored policy and witness. No method runs, and no finding is made again. */
public final class Rechecker {

    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;

    /** @param provenance with all the certificate's findings */
    public Rechecker(Problem problem, Settings settings, Provenance provenance) {
        Admission.admit(problem, settings);
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
    }

    /**
     * What an ACCEPT's evidence gives when it is checked again.
     *
     * @param margin what the bound on the improvement must exceed
     */
    public record Recheck(Candidate candidate, Bounds bounds, Loss loss, Guarantee guarantee, double margin) {

        /** With a margin of 0. */
        public Recheck(Candidate candidate, Bounds bounds, Loss loss, Guarantee guarantee) {
            this(candidate, bounds, loss, guarantee, 0);
        }
    }

    /**
     * @param method ignored, since no proof depends on how its candidate was made
     * @param shadowed whether the policy is a table on pairs of states
     */
    public Recheck recheck(@Nullable Method method, Check check, Policy table, boolean shadowed, Witness witness) {
        settings.unwaived(provenance.findings()).forEach(finding -> {
            throw new Refusal("waive", "The finding " + finding.code() + " is not waived, so this is no ACCEPT.");
        });
        TestPlan plan = witness.plan();
        Question question = plan == null
                ? Question.released(
                        problem,
                        settings.statements(problem, provenance),
                        settings.baselineReturn(),
                        provenance.digest())
                : settings.question(problem, provenance);
        RiskAllocation allocation = RiskAllocation.of(question, settings, provenance.framing());
        ProofChecker checker = new ProofChecker(problem, question, settings, allocation);
        if (provenance.framing().isOpen()) {
            if (plan == null || shadowed || !check.isHeldOut()) {
                throw new Refusal("check", "The request does not allow the check " + check + ".");
            }
            Attempt again = withoutSet(question, allocation, checker, check, table, plan);
            Bounds bounds =
                    again.bounds().withImprovement(plan.capped(again.bounds().improvement()));
            return new Recheck(
                    again.candidate(),
                    bounds,
                    OpenBounds.loss(problem, bounds, Verdict.ACCEPT, witness),
                    Guarantee.of(Assumptions.of(
                            problem, question, settings, provenance, again.check(), false, provenance.findings())),
                    again.margin());
        }
        ProofChecker.OverSet overSet = checker.overSet(check, table, shadowed, witness);
        Policy policy = overSet.policy();
        ProvenBounds proven;
        if (!check.isHeldOut()) {
            proven = overSet.bounds();
        } else if (check.kind().isAsymptotic()) {
            proven = NormalApproximation.bounds(
                    question, checker.holdOut().partition().test(), policy, allocation.gainRisk(), Progress.NONE);
        } else if (plan == null) {
            proven = planAgain(question, checker.holdOut(), check.kind(), policy, allocation.testRisk());
        } else {
            proven = checker.heldOut(check.kind(), plan, policy, Refitters.ALL);
        }
        ShadowPolicy shadow = overSet.shadow();
        return new Recheck(
                new Candidate(policy, null, shadow == null ? null : new Candidate.Shadowed(shadow, 0), null),
                Bounds.of(proven)
                        .withImprovement(
                                requireNonNullElse(plan, TestPlan.EMPTY).capped(proven.improvement())),
                new Loss(overSet.loss().bound(), overSet.loss().closedForm(), witness),
                Guarantee.of(Assumptions.of(
                        problem, question, settings, provenance, check, shadowed, provenance.findings())),
                check.isHeldOut()
                        ? checker.heldOutMargin(check.kind(), requireNonNullElse(plan, TestPlan.EMPTY), Refitters.ALL)
                        : overSet.margin());
    }

    private Attempt withoutSet(
            Question question,
            RiskAllocation allocation,
            ProofChecker checker,
            Check check,
            Policy table,
            TestPlan plan) {
        Policy policy = table.on(problem.space(), "candidatePolicyId");
        checker.requireChecked(table);
        Witness witness = new Witness(Map.of(), plan);
        Scores scores = provenance.framing().scores();
        if (scores != null) {
            ScoredCheck scored = ScoredCheck.of(question, settings, allocation, scores);
            return new Attempt(null, scored.check(), Candidate.of(policy), scored.bounds(), scored.margin(), witness);
        }
        if (policy.agreesWith(problem.baseline()) && plan.planner().equals(TestPlan.EMPTY.planner())) {
            return OpenBounds.unchanged(problem, settings, null, check);
        }
        ProvenBounds proven = check.kind().isAsymptotic()
                ? NormalApproximation.bounds(
                        question, checker.holdOut().partition().test(), policy, allocation.gainRisk(), Progress.NONE)
                : checker.heldOut(check.kind(), plan, policy, Refitters.ALL);
        return new Attempt(
                null,
                check,
                Candidate.of(policy),
                Bounds.of(proven),
                checker.heldOutMargin(check.kind(), plan, Refitters.ALL),
                witness);
    }

    /** Evidence of the first format has no plan, so its planner runs as it did when the evidence was signed. */
    private static ProvenBounds planAgain(
            Question question, HoldOut holdOut, TestKind kind, Policy candidate, double risk) {
        Partition parts = holdOut.partition();
        Rehearsal rehearsal =
                Rehearsal.of(TrainingRows.released(question, parts.training(), parts.ratio()), Progress.NONE);
        return holdOut.prove(
                kind, Planner.of(kind).propose(rehearsal, candidate, risk).plan(), candidate, risk, Refitters.ALL);
    }
}
