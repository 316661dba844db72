package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.Witness.Part;
import dev.surety.engine.witness.WorstCaseProof;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Solves for the witness from which {@link WorstCaseProof} bounds the improvement over a whole uncertainty set. */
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
        return Bounds.of(WorstCaseProof.bounds(
                set, baseline, candidate.policy(), candidate.shadowPolicy(), witness, baselineReturn));
    }
}
