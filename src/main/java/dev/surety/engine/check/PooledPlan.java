package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A pooled replay: which pairs to replay, and how many draws of each to use at a time. */
record PooledPlan(Problem problem, Side side, Guide guide, int[] pool, Supply supply, Forecast forecast)
        implements Pass {

    /**
     * What the training part says of the stacks.
     *
     * @param late the log's rows from the first step at which the training part hides a successor
     * @param items each stack's size without those
     */
    record Supply(BitSet late, double[] items) {

        static Supply of(Sample rows) {
            Log log = rows.log();
            int cutoff = IntStream.range(0, rows.size())
                    .map(rows::row)
                    .filter(row -> log.next()[row] == Log.UNKNOWN)
                    .map(row -> row - log.starts().previousSetBit(row))
                    .min()
                    .orElse(log.rows());
            BitSet late = new BitSet();
            log.starts().stream().forEach(start -> {
                int end = log.episodeEnd(start);
                late.set((int) Math.min((long) start + cutoff, end), end);
            });
            double[] items = new double[log.space().pairs() + 1];
            IntStream.range(0, rows.size())
                    .map(rows::row)
                    .filter(row -> !late.get(row))
                    .forEach(row -> items[log.pair()[row]]++);
            items[items.length - 1] = (double) rows.episodeStarts().count();
            return new Supply(late, items);
        }
    }

    static PooledPlan of(Rehearsal rehearsal, Policy policy, Side side, double risk) {
        Problem problem = rehearsal.problem();
        Supply supply = rehearsal.once(Supply.class, () -> Supply.of(rehearsal.rows()));
        Policy seen = without(policy, pair -> supply.items()[pair] == 0);
        Demand demand = new Demand(rehearsal, seen, side, Guide.of(rehearsal, seen, side), supply.items());
        double above = side.sign() * rehearsal.value(policy)
                - side.signed(problem.returnRange()).min();
        Demand.Budget best = demand.budget(1, above);
        for (double runs = 2; runs <= rehearsal.ratio() * rehearsal.rows().size(); runs *= 1.3) {
            Demand.Budget budget = demand.budget(runs, above);
            best = budget.forecast().cost(risk) < best.forecast().cost(risk) ? budget : best;
        }
        int[] pool = best.pool();
        return new PooledPlan(
                problem,
                side,
                Guide.of(rehearsal, without(seen, pair -> pool[pair] == 0), side),
                pool,
                supply,
                best.forecast());
    }

    @Override
    public double[] runs(Sample test, Draws draws) {
        return new PooledReplay(
                        problem,
                        side,
                        guide,
                        pool,
                        test,
                        new Stacks(test, row -> !supply.late().get(row)),
                        draws)
                .runs();
    }

    private static Policy without(Policy policy, IntPredicate dropped) {
        return new Policy(
                policy.space(),
                IntStream.range(0, policy.space().pairs())
                        .mapToDouble(pair -> dropped.test(pair) ? 0 : policy.of(pair))
                        .toArray());
    }
}
