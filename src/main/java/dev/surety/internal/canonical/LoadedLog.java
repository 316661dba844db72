package dev.surety.internal.canonical;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.order.CountedRows;
import dev.surety.internal.message.Field;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A stored dataset, in memory. */
public record LoadedLog(Log log, Extras extras) {

    /** The label of the one state of a log that has no state column. */
    public static final String ONLY_STATE = "all";
    /** Returns the log of these rows, in the order given. Each episode must keep its first rows together, in their order. */
    public LoadedLog only(int[] rows) {
        long[] count = log.count();
        return pick(
                rows,
                count == null
                        ? null
                        : Arrays.stream(rows).mapToLong(row -> count[row]).toArray());
    }

    /** Turns counts of single decisions into those decisions, one row each. Any other log stays as it is. */
    public LoadedLog writtenOut() {
        return isCountedDecisions() ? pick(writtenOutRows(), null) : this;
    }

    /** Returns, for each row of {@link #writtenOut}, the row of this log that it comes from. */
    public int[] writtenOutRows() {
        IntStream rows = IntStream.range(0, log.rows());
        if (!isCountedDecisions()) {
            return rows.toArray();
        } else if (log.transitions() > CountedRows.MOST_ROWS) {
            throw new Refusal(
                    Field.DATASET,
                    "The counts stand for more than %s decisions, which is too many to write out for this request. Export a sample.",
                    Figures.count(CountedRows.MOST_ROWS));
        }
        return rows.flatMap(row -> IntStream.generate(() -> row).limit(log.weight(row)))
                .toArray();
    }

    public LoadedLog with(Log other) {
        return new LoadedLog(other, extras);
    }

    private boolean isCountedDecisions() {
        return !log.isOrdered() && log.isOneStep();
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
