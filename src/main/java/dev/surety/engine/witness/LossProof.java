package dev.surety.engine.witness;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.witness.Witness.Part;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds how far a policy's return can be from the true optimum, from a witness. The proofs are under "Loss bounds" in
 * docs/methods.md.
 *
 * @param bound the best-case optimum minus a lower bound on the policy's return, both from one set
 * @param closedForm the paper's bound, where its premises hold
 */
public record LossProof(double bound, @Nullable Double closedForm) {

    /** Covers the rounding of the closed form's few operations. */
    private static final double RELATIVE_ROUNDING = 1e-14;

    /**
     * Returns whether the closed form's premises hold: a model, one reward for each state and action, and a discount
     * below 1.
     */
    public static boolean hasClosedForm(Estimate estimate) {
        return estimate.tally() == null
                && estimate.set().rewards().perEntry() == null
                && estimate.set().discount() < 1;
    }

    public static LossProof ofBaseline(
            Estimate estimate, Policy baseline, Witness witness, @Nullable Double baselineReturn) {
        if (baselineReturn != null && !hasClosedForm(estimate)) {
            return of(estimate, witness, baselineReturn, null);
        }
        double[] robust = witness.get(Part.BASELINE_LOWER);
        double lower = new WitnessChecker(estimate.set()).value(baseline, Side.LOWER, robust);
        return of(estimate, witness, requireNonNullElse(baselineReturn, lower), robust);
    }

    /**
     * Returns the loss bounds of an accepted candidate.
     *
     * @param lower what {@link WorstCaseProof} has confirmed of the candidate's return, from the same witness
     */
    public static LossProof ofCandidate(
            Estimate estimate, Policy policy, @Nullable ShadowPolicy shadow, Witness witness, double lower) {
        if (shadow != null) {
            return of(estimate, witness, lower, shadow.atStart(witness.get(Part.CANDIDATE_LOWER)));
        }
        boolean tighter = witness.has(Part.CANDIDATE_ROBUST);
        double[] robust = witness.get(tighter ? Part.CANDIDATE_ROBUST : Part.CANDIDATE_LOWER);
        double best =
                tighter ? Math.max(lower, new WitnessChecker(estimate.set()).value(policy, Side.LOWER, robust)) : lower;
        LossProof loss = of(estimate, witness, best, robust);
        return witness.has(Part.CANDIDATE_NOMINAL) ? loss.orNominal(estimate, policy, witness) : loss;
    }

    /** Takes Theorem 1's bound where it is smaller. The residual covers a policy that is only nearly the nominal optimum. */
    public LossProof orNominal(Estimate estimate, Policy policy, Witness witness) {
        if (closedForm == null) {
            return this;
        }
        UncertainMdp set = estimate.set();
        double[] values = witness.get(Part.CANDIDATE_NOMINAL);
        WitnessChecker checker = new WitnessChecker(estimate.nominal());
        checker.value(policy, Side.LOWER, values);
        double largestError = IntStream.range(0, set.space().pairs())
                .mapToDouble(set.rows()::error)
                .max()
                .orElse(0);
        double theorem = closedForm(set, checker.residual(values), largestError / (1 - set.discount()));
        return new LossProof(bound, Math.min(closedForm, theorem));
    }

    private static LossProof of(Estimate estimate, Witness witness, double lower, double @Nullable [] robust) {
        UncertainMdp set = estimate.set();
        WitnessChecker checker = new WitnessChecker(set);
        double optimum = checker.optimum(witness.get(Part.OPTIMUM_UPPER));
        double bound = Math.max(0, -ProvenBounds.between(lower, optimum).improvement());
        if (robust == null || !hasClosedForm(estimate)) {
            return new LossProof(bound, null);
        }
        double errors = new WitnessChecker(set.payingErrors()).optimum(witness.get(Part.ERROR_UPPER));
        return new LossProof(bound, closedForm(set, checker.residual(robust), errors));
    }

    /**
     * Returns {@code BR/(1-γ) + 2γ·Rmax·E/(1-γ)}, rounded up. BR is the Bellman residual, and E the discounted sum of
     * errors.
     */
    private static double closedForm(UncertainMdp set, double residual, double errors) {
        double discount = set.discount();
        return (residual + 2 * discount * set.rewards().range().magnitude() * errors)
                / (1 - discount)
                * (1 + RELATIVE_ROUNDING);
    }
}
