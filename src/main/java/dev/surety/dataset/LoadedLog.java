package dev.surety.dataset;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.order.CountedRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A stored dataset, in memory. */
public record LoadedLog(Log log, Extras extras) {
    /** Whole episodes, in rising order. */
    public LoadedLog only(int[] rows) {
        long[] count = log.count();
        return pick(
                rows,
                count == null
                        ? null
                        : Arrays.stream(rows).mapToLong(row -> count[row]).toArray());
    }

    /** Counts of single decisions become those decisions, and any other log stays as it is. */
    public LoadedLog writtenOut() {
        if (log.isOrdered() || !log.isOneStep()) {
            return this;
        } else if (log.transitions() > CountedRows.MOST_ROWS) {
            throw new Refusal(
                    "datasetId",
                    "The counts stand for more than %s decisions, which is too many to write out for this request. Export a sample."
                            .formatted(Figures.count(CountedRows.MOST_ROWS)));
        }
        return pick(
                IntStream.range(0, log.rows())
                        .flatMap(row -> IntStream.generate(() -> row).limit(log.weight(row)))
                        .toArray(),
                null);
    }

    public LoadedLog with(Log other) {
        return new LoadedLog(other, extras);
    }

    private LoadedLog pick(int[] rows, long @Nullable [] count) {
        UnaryOperator<double[]> pick =
                column -> Arrays.stream(rows).mapToDouble(row -> column[row]).toArray();
        BitSet starts = new BitSet();
        IntStream.range(0, rows.length).filter(i -> log.starts().get(rows[i])).forEach(starts::set);
        double[] time = log.time();
        double[] propensity = log.propensity();
        return new LoadedLog(
                new Log(
                        log.space(),
                        Arrays.stream(rows).map(row -> log.pair()[row]).toArray(),
                        Arrays.stream(rows).map(row -> log.next()[row]).toArray(),
                        pick.apply(log.reward()),
                        starts,
                        time == null ? null : pick.apply(time),
                        propensity == null ? null : pick.apply(propensity),
                        count),
                extras.at(rows));
    }
}
