package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A replay in log order, forecast by running it on the training part. */
record OrderedPlan(Problem problem, Policy policy, Side side, double negligible, Forecast forecast) implements Pass {

    private static final int MOST_REHEARSED = 1_000_000;

    /** The pass stops once this many runs in a row find no transition. Any prefix is sound. */
    private static final int FAMINE = 200;

    static OrderedPlan of(Rehearsal rehearsal, Policy policy, Side side, double risk) {
        Problem problem = rehearsal.problem();
        double testRows = rehearsal.ratio() * rehearsal.rows().size();
        Sample rows = rehearsal.once(
                Sample.class,
                () -> repeated(rehearsal.rows(), (int)
                        Math.min(MOST_REHEARSED / (rehearsal.growth() > 1 ? 10.0 : 1), testRows)));
        double negligible = Math.min(0.02, 1 / Math.sqrt(testRows + 1));
        Stacks stacks = rehearsal.once(Stacks.class, () -> new Stacks(rows, row -> true));
        OrderedReplay replay = new OrderedReplay(
                problem,
                policy,
                side,
                rows,
                stacks,
                negligible,
                Draws.of(rehearsal.terms().digest(), "rehearsal " + side));
        double above = side.sign() * rehearsal.value(policy)
                - side.signed(problem.returnRange()).min();
        DoubleArrayList lost = new DoubleArrayList();
        double[] runs = collect(replay, rows.size(), run -> lost.add(run.weight() * above));

        Forecast best = new Forecast(above, 0, 0, 0);
        for (int count = runs.length; count >= 2; count = count * 3 / 4) {
            double loss = Arrays.stream(lost.elements(), 0, count).sum() / count;
            Forecast seen = Forecast.of(loss, runs, count, count * testRows / rows.size());
            // The model knows the mean better than a few runs do.
            Forecast prefix = new Forecast(loss, Math.max(0, above - loss), seen.variance(), seen.draws());
            best = prefix.cost(risk) < best.cost(risk) ? prefix : best;
        }
        return new OrderedPlan(problem, policy, side, negligible, best);
    }

    @Override
    public double[] runs(Sample test, Draws draws) {
        return collect(
                new OrderedReplay(problem, policy, side, test, new Stacks(test, row -> true), negligible, draws),
                test.size(),
                run -> {});
    }

    /** A stand-in for the test part. Its length matters, since a run waits for each of its pairs in turn. */
    private static Sample repeated(Sample rows, int size) {
        return new Sample(
                rows.log(),
                IntStream.range(0, size).map(i -> rows.row(i % rows.size())).toArray(),
                0,
                size);
    }

    private static double[] collect(OrderedReplay replay, int most, Consumer<OrderedReplay.Run> observer) {
        DoubleArrayList runs = new DoubleArrayList();
        int starved = 0;
        for (OrderedReplay.Run run = replay.next();
                run != null && runs.size() < most && starved < FAMINE;
                run = replay.next()) {
            runs.add(replay.completed(run));
            observer.accept(run);
            starved = run.starved() ? starved + 1 : 0;
        }
        return runs.toDoubleArray();
    }
}
