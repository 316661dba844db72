package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.witness.RegretChecker;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.Witness.Part;
import dev.surety.engine.witness.WitnessChecker;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the improvement over a whole uncertainty set. The set holds for all policies at once, so any number of
 * candidates may be checked against it, those trained on the same data included.
 */
public final class WorstCase {

    private WorstCase() {}

    /** Solves for the vectors that {@link #confirm} needs. */
    public static Witness witness(SetValues values, Candidate candidate, @Nullable Double baselineReturn) {
        Witness witness = new Witness(Map.of());
        double[] prescribed = candidate.witness();
        if (baselineReturn == null || prescribed == null) {
            witness = witness.with(Part.BASELINE_UPPER, values.ofBaseline(Side.UPPER));
        }
        if (prescribed != null) {
            return witness.with(Part.CANDIDATE_LOWER, prescribed);
        }
        return witness.with(
                        Part.CANDIDATE_LOWER, values.solver().evaluate(values.set(), candidate.policy(), Side.LOWER))
                .with(Part.BASELINE_LOWER, values.ofBaseline(Side.LOWER))
                .with(Part.REGRET, values.regret().of(candidate.policy()));
    }

    /** Derives the bounds from the witness with the plain checker alone. */
    public static Bounds confirm(
            UncertainMdp set, Policy baseline, Candidate candidate, Witness witness, @Nullable Double baselineReturn) {
        WitnessChecker checker = new WitnessChecker(set);
        Candidate.Shadowed shadow = candidate.shadow();
        double lower = shadow == null
                ? checker.value(candidate.policy(), Side.LOWER, witness.get(Part.CANDIDATE_LOWER))
                : checker.value(shadow.policy(), witness.get(Part.CANDIDATE_LOWER));
        double upper = baselineReturn != null
                ? baselineReturn
                : checker.value(baseline, Side.UPPER, witness.get(Part.BASELINE_UPPER));
        Bounds bounds = Bounds.between(lower, upper);
        if (shadow == null && witness.has(Part.REGRET)) {
            double[] low = witness.get(Part.BASELINE_LOWER);
            double regret = new RegretChecker(set, baseline, low, witness.get(Part.BASELINE_UPPER))
                    .improvement(candidate.policy(), witness.get(Part.REGRET));
            double base = baselineReturn != null ? baselineReturn : checker.atStart(low);
            bounds = new Bounds(
                    Math.max(bounds.improvement(), regret), Math.max(lower, Math.nextDown(base + regret)), upper);
        }
        // A policy neither beats nor trails itself, whatever return was declared for it.
        return candidate.isSameAs(baseline) ? bounds.withImprovement(0) : bounds;
    }
}
