package dev.surety.engine.solve;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A lower bound, over a whole set, on what a policy gains in one step by leaving the baseline's row. */
final class AdvantageBound {

    /** The checker adds up four backups and their differences, each with its own rounding. */
    private static final int SLACKS = 8;

    private final UncertainMdp set;
    private final Policy baseline;
    private final double[] worstOfLow;
    private final double[] bestOfHigh;
    private final double[] worstOfMiddle;
    private final double[] bestOfMiddle;
    private final double[] halfWidth;
    private final double widest;
    private final double slack;
    private final double[] shift;

    /** Takes the baseline's worst-case and best-case values. */
    AdvantageBound(UncertainMdp set, Policy baseline, double[] low, double[] high, double tolerance) {
        this.set = set;
        this.baseline = baseline;
        double[] middle = new double[low.length];
        Arrays.setAll(middle, x -> (low[x] + high[x]) / 2);
        halfWidth = new double[low.length];
        Arrays.setAll(halfWidth, x -> Math.abs(high[x] - low[x]) / 2);
        widest = Vectors.magnitude(halfWidth);
        worstOfLow = Solver.backups(set, Side.LOWER, low);
        bestOfHigh = Solver.backups(set, Side.UPPER, high);
        worstOfMiddle = Solver.backups(set, Side.LOWER, middle);
        bestOfMiddle = Solver.backups(set, Side.UPPER, middle);
        slack = SLACKS
                * SolverPrecision.of(set, tolerance).slack(Math.max(Vectors.magnitude(low), Vectors.magnitude(high)));
        shift = new double[low.length];
    }

    /**
     * Returns a lower bound on the advantage of a row of probabilities over the baseline's in one state.
     *
     * @param row the probability of each of the state's pairs
     */
    double of(int state, IntToDoubleFunction row) {
        Transitions rows = set.rows().estimate();
        Space space = set.space();
        double ends = 0;
        double middle = 0;
        double spread = 0;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            double w = row.applyAsDouble(pair) - baseline.of(pair);
            if (w != 0) {
                ends += w * (w > 0 ? worstOfLow[pair] : bestOfHigh[pair]);
                middle += w * (w > 0 ? worstOfMiddle[pair] : bestOfMiddle[pair]);
                spread += Math.abs(w) * set.rows().error(pair) * widest;
                for (int i = rows.from(pair); i < rows.to(pair); i++) {
                    int next = rows.successor()[i];
                    shift[next] += (next == set.outside().state() ? Math.abs(w) : w) * rows.probability()[i];
                }
            }
        }
        for (int i = rows.from(space.from(state)); i < rows.from(space.to(state)); i++) {
            int next = rows.successor()[i];
            spread += Math.abs(shift[next]) * halfWidth[next];
            shift[next] = 0;
        }
        return Math.max(ends, middle - set.discount() * spread) - slack;
    }
}
