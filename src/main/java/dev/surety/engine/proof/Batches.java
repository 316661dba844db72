package dev.surety.engine.proof;

import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.Partition;
import dev.surety.engine.uncertainty.Moves;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Cuts a test part into batches, and lets a planner see each only after it is tested. Every cut can be told from the rows before it:
 * it lies at a fixed number of episodes, or of rows where the split is by rows, and is put off until no time is tied across it.
 */
record Batches(Partition partition, boolean byTime) {

    /** The number of rows depends a little on outcomes, so only this many of its first binary digits count. */
    private static final int DIGITS = 4;

    interface Test<F> {
        void run(F fit, Sample batch, Moves summary);
    }

    /**
     * Runs the test on each batch in turn, with a fit that the planner has made from the rows before that batch.
     *
     * @param schedule the share of the test part that a share of the batches covers
     */
    <F> void run(
            int count,
            DoubleUnaryOperator schedule,
            RefittingPlanner<F> planner,
            Function<Sample, Moves> summary,
            Test<F> test) {
        Sample all = partition.whole();
        int trained = partition.training().size();
        int[] starts = IntStream.range(0, all.size())
                .filter(i -> all.log().starts().get(all.row(i)))
                .toArray();
        int first = partition.byEpisodes() ? Arrays.binarySearch(starts, trained) : trained;
        int units = partition.byEpisodes()
                ? starts.length
                : all.size() & -Math.max(1, Integer.highestOneBit(all.size()) >> (DIGITS - 1));
        // Cut before a start, the rows that tie with it would move to the next batch for having ended an episode.
        int past = byTime && starts.length < all.size() ? 1 : 0;
        IntUnaryOperator place = unit -> untied(
                all, !partition.byEpisodes() || unit == 0 ? unit : unit < units ? starts[unit] + past : all.size());
        int from = place.applyAsInt(first);
        Moves seen = summary.apply(all.slice(0, from));
        for (int batch = 1, done = first; batch <= count; batch++) {
            int unit = first + (int) (schedule.applyAsDouble((double) batch / count) * (units - first));
            int to = place.applyAsInt(unit);
            if (to > from) {
                F fit = planner.refit(seen, (units - done) / Math.max(1.0, done));
                seen = summary.apply(all.slice(from, to));
                test.run(fit, all.slice(from, to), seen);
                from = to;
            }
            done = unit;
        }
    }

    private int untied(Sample all, int position) {
        double[] time = byTime ? all.log().time() : null;
        int place = position;
        while (time != null && place > 0 && place < all.size() && time[all.row(place)] == time[all.row(place - 1)]) {
            place++;
        }
        return place;
    }
}
