package dev.surety.engine.proof;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a planner chose for REPLAY: the passes for each policy, of which the one with the best bound counts.
 *
 * @param baseline empty if the baseline's return is declared
 */
public record ReplayPlan(List<Pass> candidate, List<Pass> baseline) {

    /** One way through the test rows: either in order or pooled. */
    public record Pass(
            double riskShare,
            Bets bets,
            @Nullable InOrder inOrder,
            @Nullable Pooled pooled) {}

    /**
     * Holds the settings of an {@link OrderedReplay}.
     *
     * @param negligible the discount at which a run is given up
     * @param patience the pass ends once this many runs in a row find no transition
     */
    public record InOrder(double negligible, int patience) {}

    /**
     * Holds the settings of a {@link PooledReplay}. The arrays have one entry for each pair that the policy takes, in
     * the order of its table.
     *
     * @param guide a guess of the pair's value above the floor; 0 leaves the pair out
     * @param pools how many of the pair's rows one step uses
     * @param startPool how many logged starts one run uses
     * @param steps only rows from the first so many steps of their episode are used
     */
    public record Pooled(double[] guide, int[] pools, int startPool, int steps) {}
}
