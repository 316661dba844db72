package dev.surety.engine.witness;

import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.TestPlan;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that a result's bounds follow from, without solving or planning anything.
 *
 * @param parts the value vectors, from which the worst-case bounds follow by one pass each
 * @param plan absent in evidence of the first format, whose test is planned again
 */
public record Witness(Map<Part, double[]> parts, @Nullable TestPlan plan) {

    public Witness(Map<Part, double[]> parts) {
        this(parts, null);
    }

    /** The names are stored, and never change. */
    public enum Part {
        /** This vector lies below the candidate's value. For a shadow policy it is on pairs of states. */
        CANDIDATE_LOWER,
        /** The candidate's robust value, where its method prescribes a looser {@link #CANDIDATE_LOWER}. */
        CANDIDATE_ROBUST,
        /** This vector lies below the candidate's value in the estimated model. */
        CANDIDATE_NOMINAL,
        BASELINE_LOWER,
        BASELINE_UPPER,
        /** This vector lies below the candidate's value minus the baseline's. */
        REGRET,
        /** This vector lies above the value of every policy. */
        OPTIMUM_UPPER,
        /** This vector lies above the discounted sum of errors that any policy meets in the estimated model. */
        ERROR_UPPER;

        public static Part ofBaseline(Side side) {
            return side == Side.LOWER ? BASELINE_LOWER : BASELINE_UPPER;
        }
    }

    public boolean has(Part part) {
        return parts.containsKey(part);
    }

    public double[] get(Part part) {
        double[] values = parts.get(part);
        if (values == null) {
            throw new UnsoundWitnessException("The witness lacks " + part + ".");
        }
        return values;
    }

    /** Returns this witness, with the part solved for unless it is there already. */
    public Witness orSolved(Part part, Supplier<double[]> solve) {
        return has(part) ? this : with(part, solve.get());
    }

    public Witness with(Part part, double[] values) {
        Map<Part, double[]> more = new EnumMap<>(Part.class);
        more.putAll(parts);
        more.put(part, values);
        return new Witness(more, plan);
    }

    public Witness withPlan(TestPlan other) {
        return new Witness(parts, other);
    }
}
