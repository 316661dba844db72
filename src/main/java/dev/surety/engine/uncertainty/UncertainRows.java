package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Transitions;
import java.util.stream.IntStream;

/**
 * Estimated distributions, each with a ball around it. An empty row has no data, and may be any distribution.
 *
 * @param divergence whether a row's radius bounds KL(estimate ‖ truth); otherwise it bounds the L1 distance
 */
public record UncertainRows(Transitions estimate, double[] radius, boolean[] divergence, Support support) {

    /** Rows that are known exactly. */
    public static UncertainRows exact(Transitions rows) {
        return new UncertainRows(rows, new double[rows.rows()], new boolean[rows.rows()], Support.LISTED);
    }

    /** Returns the radius of an L1 ball that holds the row's ball, by Pinsker's inequality. */
    public double error(int row) {
        if (estimate.size(row) == 0) {
            return 2;
        }
        return Math.min(2, divergence[row] ? Math.nextUp(Math.sqrt(2 * radius[row])) : radius[row]);
    }

    public boolean hasDivergence() {
        return IntStream.range(0, divergence.length).anyMatch(row -> divergence[row]);
    }

    /** Returns whether the row may lead to states that it does not list. */
    public boolean isOpen(int row) {
        return support == Support.ANY_STATE || estimate.size(row) == 0;
    }
}
