package dev.surety.engine;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.RefittingPlanner;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UntriedActions;
import dev.surety.engine.witness.LossProof;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.WitnessChecker;
import dev.surety.engine.witness.WorstCaseProof;
import org.jspecify.annotations.Nullable;

/** Derives an ACCEPT's bounds from its witness and plan. Nothing that it runs proposes, plans or solves. */
final class ProofChecker {

    private final Question question;
    private final Problem problem;
    private final Settings settings;
    private final RiskAllocation allocation;
    private @Nullable HoldOut holdOut;

    ProofChecker(Problem problem, Question question, Settings settings, RiskAllocation allocation) {
        this.question = question;
        this.problem = problem;
        this.settings = settings;
        this.allocation = allocation;
    }

    /** What a witness proves over the uncertainty set. */
    record OverSet(Policy policy, @Nullable ShadowPolicy shadow, ProvenBounds bounds, double margin, LossProof loss) {}

    /** @param shadowed whether the policy is a table on pairs of states */
    OverSet overSet(Check check, Policy table, boolean shadowed, Witness witness) {
        Estimate estimate = Estimate.of(problem, settings.uncertainty(), allocation.setRisk());
        ShadowPolicy shadow = shadowed
                ? ShadowPolicy.ofTable(
                        estimate.asModel(), estimate.nominal().start().estimate(), table)
                : null;
        Policy policy = shadowed ? problem.baseline() : table.on(problem.space(), "candidatePolicyId");
        // The baseline can be certified against itself under any check, and may list states that a model lacks.
        boolean unchanged = !shadowed && policy.agreesWith(problem.baseline());
        if (check.isHeldOut()
                ? shadowed || !allocation.heldOut().contains(check.kind())
                : settings.check().isHeldOut() && !unchanged) {
            throw new Refusal("check", "The request does not allow the check " + check + ".");
        }
        if (!shadowed && !unchanged) {
            requireChecked(table);
        }
        int[] lacking = UntriedActions.statesOf(problem);
        if (witness.plan() != null && lacking.length > 0) {
            new WitnessChecker(UntriedActions.addedTo(estimate.set(), lacking))
                    .optimum(witness.get(Witness.Part.OPTIMUM_UPPER));
        }
        ProvenBounds bounds = WorstCaseProof.bounds(
                estimate.set(), problem.baseline(), policy, shadow, witness, settings.baselineReturn());
        double margin = settings.marginGiven(
                side -> WorstCaseProof.baselineReturn(estimate.set(), problem.baseline(), side, witness));
        return new OverSet(
                policy,
                shadow,
                bounds,
                margin,
                LossProof.ofCandidate(estimate, policy, shadow, witness, bounds.candidate()));
    }

    void requireChecked(Policy table) {
        int[] checked = table.space().states().numbersIn(problem.space().states());
        if (table.space().actingStates().anyMatch(x -> checked[x] == Labels.ABSENT)) {
            throw new Refusal("candidatePolicyId", "The policy has rows for states that were not checked.");
        }
    }

    ProvenBounds heldOut(TestKind kind, TestPlan plan, Policy candidate, RefittingPlanner.Source planners) {
        return holdOut().splitFor(kind).prove(kind, plan, candidate, allocation.gainRisk(), planners);
    }

    /** Two Markov tests may share the risk, so they share this bound too. */
    double heldOutMargin(TestKind kind, TestPlan plan, RefittingPlanner.Source planners) {
        return settings.marginGiven(
                side -> (kind.assumesMarkov() ? holdOut() : holdOut().splitFor(kind))
                        .baselineReturn(kind, plan, side, allocation.marginRisk(), planners));
    }

    HoldOut holdOut() {
        if (holdOut == null) {
            holdOut = new HoldOut(question, allocation.heldOut());
        }
        return holdOut;
    }
}
