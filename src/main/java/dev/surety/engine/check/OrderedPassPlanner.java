package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.OrderedReplay;
import dev.surety.engine.proof.PairStacks;
import dev.surety.engine.proof.ReplayPlan;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Forecasts a replay in log order by running it on the training part. */
final class OrderedPassPlanner {

    private static final int MOST_REHEARSED = 1_000_000;

    /** Advice plans for many sizes of log, so each gets less work. */
    private static final int MOST_REHEARSED_FOR_ADVICE = 100_000;

    /** A pass ends after this many runs in a row that found no transition, since later ones would only waste time. */
    private static final int PATIENCE = 200;

    /** A run is given up at a discount near the bound's own relative width, and at this one at the latest. */
    private static final double LARGEST_NEGLIGIBLE = 0.02;

    private OrderedPassPlanner() {}

    static PassDraft draft(Rehearsal rehearsal, Policy policy, Side side, double risk) {
        double testRows = rehearsal.ratio() * rehearsal.rows().size();
        int most = rehearsal.growth() > 1 ? MOST_REHEARSED_FOR_ADVICE : MOST_REHEARSED;
        Sample rows = rehearsal.once(Sample.class, () -> repeated(rehearsal.rows(), (int) Math.min(most, testRows)));
        PairStacks stacks = rehearsal.once(PairStacks.class, () -> new PairStacks(rows));
        ReplayPlan.InOrder plan =
                new ReplayPlan.InOrder(Math.min(LARGEST_NEGLIGIBLE, 1 / Math.sqrt(testRows + 1)), PATIENCE);
        double above = rehearsal.valueAboveFloor(policy, side);
        DoubleArrayList lost = new DoubleArrayList();
        double[] runs = new OrderedReplay(
                        rehearsal.problem(),
                        policy,
                        side,
                        rows,
                        stacks,
                        plan,
                        rehearsal.training().rehearsalDraws(side))
                .runs(run -> lost.add(run.weight() * above));
        BoundForecast best = new BoundForecast(above, 0, 0, 0);
        // Later runs starve more often, so a shorter prefix may promise more.
        for (int count = runs.length; count >= 2; count = count * 3 / 4) {
            double loss = Arrays.stream(lost.elements(), 0, count).sum() / count;
            BoundForecast seen = BoundForecast.of(loss, runs, count, count * testRows / rows.size());
            // The model knows the mean better than a few runs do.
            BoundForecast prefix = new BoundForecast(loss, Math.max(0, above - loss), seen.variance(), seen.draws());
            best = prefix.cost(risk) < best.cost(risk) ? prefix : best;
        }
        return new PassDraft(best, plan, null);
    }

    /** Returns a stand-in for the test part. Its length matters, since a run waits for each of its pairs in turn. */
    private static Sample repeated(Sample rows, int size) {
        return new Sample(
                rows.log(),
                IntStream.range(0, size).map(i -> rows.row(i % rows.size())).toArray(),
                0,
                size);
    }
}
