package dev.surety.engine.check;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.Witness.Part;
import dev.surety.engine.witness.WitnessChecker;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far the certified policy's return can be from the true optimum over the available actions.
 *
 * @param bound the best-case optimum minus a lower bound on the certified policy's return, both from one set
 * @param closedForm the paper's bound, where its premises hold: a model, r(x,a) and a discount below 1
 * @param witness the check's witness, with the parts added that these bounds rest on
 */
public record Loss(double bound, @Nullable Double closedForm, Witness witness) {

    /** For a REJECT, which certifies the baseline. */
    public static Loss ofBaseline(
            Estimate estimate, SetValues values, Witness witness, @Nullable Double baselineReturn) {
        if (baselineReturn != null && !hasClosedForm(estimate)) {
            return of(estimate, values, witness, baselineReturn, null);
        }
        double[] robust = values.ofBaseline(Side.LOWER);
        double lower = new WitnessChecker(values.set()).value(values.baseline(), Side.LOWER, robust);
        return of(
                estimate,
                values,
                witness.with(Part.BASELINE_LOWER, robust),
                requireNonNullElse(baselineReturn, lower),
                robust);
    }

    /** For an ACCEPT, given the candidate's confirmed worst-case bounds. A loose witness lies far below the robust value. */
    public static Loss ofCandidate(
            Estimate estimate, SetValues values, Witness witness, Candidate candidate, Bounds bounds, boolean loose) {
        double[] robust = witness.get(Part.CANDIDATE_LOWER);
        Candidate.Shadowed shadow = candidate.shadow();
        if (shadow != null) {
            return of(
                    estimate,
                    values,
                    witness,
                    bounds.candidate(),
                    shadow.policy().atStart(robust));
        }
        if (!loose) {
            return of(estimate, values, witness, bounds.candidate(), robust);
        }
        double[] tight = witness.orSolved(
                        Part.CANDIDATE_ROBUST,
                        () -> values.solver().evaluate(values.set(), candidate.policy(), Side.LOWER))
                .get(Part.CANDIDATE_ROBUST);
        double lower = new WitnessChecker(values.set()).value(candidate.policy(), Side.LOWER, tight);
        return of(
                estimate,
                values,
                witness.with(Part.CANDIDATE_ROBUST, tight),
                Math.max(lower, bounds.candidate()),
                tight);
    }

    /** Takes Theorem 1's bound where it is smaller. The residual covers a policy that is only nearly the nominal optimum. */
    public Loss orNominal(Estimate estimate, Solver solver, Policy policy) {
        if (closedForm == null) {
            return this;
        }
        UncertainMdp set = estimate.set();
        double[] values = witness.orSolved(
                        Part.CANDIDATE_NOMINAL, () -> solver.evaluate(estimate.nominal(), policy, Side.LOWER))
                .get(Part.CANDIDATE_NOMINAL);
        WitnessChecker checker = new WitnessChecker(estimate.nominal());
        checker.value(policy, Side.LOWER, values);
        double largestError = IntStream.range(0, set.space().pairs())
                .mapToDouble(set.rows()::error)
                .max()
                .orElse(0);
        double theorem = closedForm(set, checker.residual(values), largestError / (1 - set.discount()));
        return new Loss(bound, Math.min(closedForm, theorem), witness.with(Part.CANDIDATE_NOMINAL, values));
    }

    private static Loss of(
            Estimate estimate, SetValues values, Witness witness, double lower, double @Nullable [] robust) {
        UncertainMdp set = values.set();
        WitnessChecker checker = new WitnessChecker(set);
        double[] optimum = witness.orSolved(
                        Part.OPTIMUM_UPPER, () -> values.optimum(Side.UPPER).values())
                .get(Part.OPTIMUM_UPPER);
        double bound =
                Math.max(0, -Bounds.between(lower, checker.optimum(optimum)).improvement());
        Witness extended = witness.with(Part.OPTIMUM_UPPER, optimum);
        if (robust == null || !hasClosedForm(estimate)) {
            return new Loss(bound, null, extended);
        }
        UncertainMdp errors = set.payingErrors();
        double[] errorValues = witness.orSolved(
                        Part.ERROR_UPPER,
                        () -> values.solver()
                                .optimise(errors, Side.UPPER, values.baseline())
                                .values())
                .get(Part.ERROR_UPPER);
        double closedForm = closedForm(set, checker.residual(robust), new WitnessChecker(errors).optimum(errorValues));
        return new Loss(bound, closedForm, extended.with(Part.ERROR_UPPER, errorValues));
    }

    private static boolean hasClosedForm(Estimate estimate) {
        return estimate.tally() == null
                && estimate.set().rewards().perEntry() == null
                && estimate.set().discount() < 1;
    }

    /** {@code BR/(1-γ) + 2γ·Rmax·E/(1-γ)}, rounded up. */
    private static double closedForm(UncertainMdp set, double residual, double errors) {
        double discount = set.discount();
        return (residual + 2 * discount * set.rewards().range().magnitude() * errors) / (1 - discount) * (1 + 1e-14);
    }
}
