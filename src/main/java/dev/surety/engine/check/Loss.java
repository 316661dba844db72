package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.witness.LossProof;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.Witness.Part;
import org.jspecify.annotations.Nullable;

/**
 * How far the certified policy's return can be from the true optimum over the available actions.
 *
 * @param bound the best-case optimum minus a lower bound on the certified policy's return, both from one set
 * @param closedForm the paper's bound, where its premises hold: a model, r(x,a) and a discount below 1
 * @param witness the check's witness, with the parts added that these bounds rest on
 */
public record Loss(double bound, @Nullable Double closedForm, Witness witness) {

    /** Returns the loss bounds for a REJECT, which certifies the baseline. */
    public static Loss ofBaseline(
            Estimate estimate, SetValues values, Witness witness, @Nullable Double baselineReturn) {
        Witness whole = withOptimum(estimate, values, witness);
        if (baselineReturn == null || LossProof.hasClosedForm(estimate)) {
            whole = whole.with(Part.BASELINE_LOWER, values.ofBaseline(Side.LOWER));
        }
        return of(LossProof.ofBaseline(estimate, values.baseline(), whole, baselineReturn), whole);
    }

    /**
     * Returns the loss bounds for an ACCEPT, given the candidate's confirmed worst-case bounds. A loose witness lies
     * far below the robust value.
     */
    public static Loss ofCandidate(
            Estimate estimate, SetValues values, Witness witness, Candidate candidate, Bounds bounds, boolean loose) {
        Witness whole = withOptimum(estimate, values, witness);
        if (loose && candidate.shadow() == null) {
            whole = whole.orSolved(
                    Part.CANDIDATE_ROBUST,
                    () -> values.solver().evaluate(values.set(), candidate.policy(), Side.LOWER));
        }
        return of(
                LossProof.ofCandidate(
                        estimate, candidate.policy(), candidate.shadowPolicy(), whole, bounds.candidate()),
                whole);
    }

    /** Takes Theorem 1's bound where it is smaller. */
    public Loss orNominal(Estimate estimate, Solver solver, Policy policy) {
        if (closedForm == null) {
            return this;
        }
        Witness whole =
                witness.orSolved(Part.CANDIDATE_NOMINAL, () -> solver.evaluate(estimate.nominal(), policy, Side.LOWER));
        return of(new LossProof(bound, closedForm).orNominal(estimate, policy, whole), whole);
    }

    private static Loss of(LossProof proof, Witness witness) {
        return new Loss(proof.bound(), proof.closedForm(), witness);
    }

    private static Witness withOptimum(Estimate estimate, SetValues values, Witness witness) {
        Witness whole = witness.orSolved(
                Part.OPTIMUM_UPPER, () -> values.optimum(Side.UPPER).values());
        return LossProof.hasClosedForm(estimate)
                ? whole.orSolved(
                        Part.ERROR_UPPER,
                        () -> values.solver()
                                .optimise(values.set().payingErrors(), Side.UPPER, values.baseline())
                                .values())
                : whole;
    }
}
