package dev.surety.internal.search;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.Advice;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.solve.Occupancy;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Tally;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the states and actions that a team should log more of, for the advice on a REJECT. */
final class DataGaps {
    private static final int GAPS = 5;

    /** A pair with a smaller share of the doubt is not worth logging. */
    private static final double NEGLIGIBLE = 0.005;

    /** Keeps the cost of a pair without data finite, and ten times that of a pair seen once. */
    private static final double UNSEEN_VISITS = 0.01;

    private DataGaps() {}

    /**
     * Returns the pairs whose lack of data costs most. A pair costs the change in its occupancy, times its error: for a
     * log, one over the root of its visits. What both policies do alike cancels out of the gain. Of the pairs that cost
     * most, the least logged comes first.
     */
    static List<Advice.Gap> of(Problem problem, Estimate estimate, Policy policy) {
        Space space = problem.space();
        Tally tally = estimate.tally();
        double[] cost = Occupancy.ofPairs(estimate.nominal(), policy);
        double[] baseline = Occupancy.ofPairs(estimate.nominal(), problem.baseline());
        Arrays.setAll(
                cost,
                pair -> Math.abs(cost[pair] - baseline[pair])
                        * (tally == null
                                ? estimate.set().rows().error(pair)
                                : 1 / Math.sqrt(tally.known(pair) + UNSEEN_VISITS)));
        double total = Arrays.stream(cost).sum();
        int[] state = space.stateOfPairs();
        int[] order = IntStream.range(0, cost.length).toArray();
        DoubleArrays.radixSortIndirect(order, Arrays.stream(cost).map(c -> -c).toArray(), true);
        return Arrays.stream(order)
                .limit(GAPS)
                .filter(pair -> cost[pair] > NEGLIGIBLE * total)
                .mapToObj(pair -> new Advice.Gap(
                        space.states().get(state[pair]),
                        space.actionName(pair),
                        tally == null ? null : (Long) (long) tally.visits()[pair],
                        cost[pair] / total))
                .sorted(Comparator.comparingLong(gap -> requireNonNullElse(gap.visits(), 0L)))
                .toList();
    }
}
