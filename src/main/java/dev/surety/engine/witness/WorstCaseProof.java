package dev.surety.engine.witness;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.witness.Witness.Part;
import org.jspecify.annotations.Nullable;

/**
 * Derives the bounds over an uncertainty set from a witness. The set holds for all policies at once, so any number of
 * candidates may be checked against it, those trained on the same data included.
 *
 * <p>See "WORST_CASE" in docs/methods.md.
 */
public final class WorstCaseProof {

    private WorstCaseProof() {}

    /**
     * Confirms the witness, and returns the bounds that follow from it. The gain's bound is the candidate's worst case
     * less the baseline's best case or declared return, or the regret bound if the witness has a better one. It is
     * exactly 0 for a candidate that agrees with the baseline.
     *
     * @param shadow if present, it is the candidate, in place of the policy
     * @throws UnsoundWitnessException if a part that is needed is missing or does not hold
     */
    public static ProvenBounds bounds(
            UncertainMdp set,
            Policy baseline,
            Policy policy,
            @Nullable ShadowPolicy shadow,
            Witness witness,
            @Nullable Double baselineReturn) {
        WitnessChecker checker = new WitnessChecker(set);
        double lower = shadow == null
                ? checker.value(policy, Side.LOWER, witness.get(Part.CANDIDATE_LOWER))
                : checker.value(shadow, witness.get(Part.CANDIDATE_LOWER));
        double upper = baselineReturn != null
                ? baselineReturn
                : checker.value(baseline, Side.UPPER, witness.get(Part.BASELINE_UPPER));
        double improvement = ProvenBounds.between(lower, upper).improvement();
        if (shadow == null && witness.has(Part.REGRET)) {
            double[] low = witness.get(Part.BASELINE_LOWER);
            double regret = new RegretChecker(set, baseline, low, witness.get(Part.BASELINE_UPPER))
                    .improvement(policy, witness.get(Part.REGRET));
            double base = baselineReturn != null ? baselineReturn : checker.atStart(low);
            improvement = Math.max(improvement, regret);
            lower = Math.max(lower, Math.nextDown(base + regret));
        }
        // The lower bound passes the range only if the data contradicts it. Evidence without a plan was signed
        // unclipped.
        lower = witness.plan() == null ? lower : Math.min(lower, set.returns().max());
        // A policy neither beats nor trails itself, whatever return was declared for it.
        return new ProvenBounds(shadow == null && policy.agreesWith(baseline) ? 0 : improvement, lower, upper);
    }

    public static double baselineReturn(UncertainMdp set, Policy baseline, Side side, Witness witness) {
        return new WitnessChecker(set).value(baseline, side, witness.get(Part.ofBaseline(side)));
    }
}
