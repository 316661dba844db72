package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.ReplayPlan;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Chooses which pairs a pooled replay uses, and how many rows of each at a time. */
final class PooledPassPlanner {

    /** The ratio between the numbers of runs that are tried. The forecast is too rough for a finer one to help. */
    private static final double SEARCH_STEP = 1.3;

    private PooledPassPlanner() {}

    static PassDraft draft(Rehearsal rehearsal, Policy policy, Side side, double risk) {
        StackSupply supply = rehearsal.once(StackSupply.class, () -> StackSupply.of(rehearsal.training()));
        Policy seen = without(policy, pair -> supply.items()[pair] == 0);
        ReplayBudget budget =
                new ReplayBudget(rehearsal, seen, side, ValueEstimates.of(rehearsal, seen, side), supply.items());
        double above = rehearsal.valueAboveFloor(policy, side);
        ReplayBudget.Pools best = budget.poolsFor(1, above);
        for (double runs = 2; runs <= rehearsal.ratio() * rehearsal.rows().size(); runs *= SEARCH_STEP) {
            ReplayBudget.Pools pools = budget.poolsFor(runs, above);
            best = pools.forecast().cost(risk) < best.forecast().cost(risk) ? pools : best;
        }
        int[] sizes = best.sizes();
        double[] guide = ValueEstimates.of(rehearsal, without(seen, pair -> sizes[pair] == 0), side)
                .pair();
        int[] taken = policy.takenPairs();
        return new PassDraft(
                best.forecast(),
                null,
                new ReplayPlan.Pooled(
                        Arrays.stream(taken).mapToDouble(pair -> guide[pair]).toArray(),
                        Arrays.stream(taken)
                                .map(pair -> Math.max(1, sizes[pair]))
                                .toArray(),
                        sizes[sizes.length - 1],
                        supply.steps()));
    }

    private static Policy without(Policy policy, IntPredicate dropped) {
        return new Policy(
                policy.space(),
                IntStream.range(0, policy.space().pairs())
                        .mapToDouble(pair -> dropped.test(pair) ? 0 : policy.of(pair))
                        .toArray());
    }
}
