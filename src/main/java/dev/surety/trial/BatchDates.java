package dev.surety.trial;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.ingest.log.BatchFacts;
import dev.surety.internal.message.Field;
import dev.surety.internal.text.EpochTime;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a batch with a date that cannot be right. One such row would end the trial's period at once, and a late one would also
 * block every later batch.
 */
final class BatchDates {
    /** A little, since a log's dates may be in any time zone. */
    private static final Duration CLOCK_SLACK = Duration.ofDays(2);

    /** A gap must also be longer than this, which is the step of a log with dates and no times. */
    private static final Duration DAY = Duration.ofDays(1);

    /** Episodes beyond a gap are strays if the others are this many times as many. */
    private static final int MAJORITY = 9;

    /** Random arrivals leave a gap of this many mean gaps about once in 10^13 times. */
    private static final double MEAN_GAPS = 30;

    private final Log log;
    private final double[] time;
    private final BatchFacts.@Nullable Lines lines;

    private BatchDates(Log log, double[] time, BatchFacts.@Nullable Lines lines) {
        this.log = log;
        this.time = time;
        this.lines = lines;
    }

    /**
     * The trial's last batch, as far as it counts here.
     *
     * @param lastStart when its last episode began
     */
    record Before(double lastStart, long episodes) {}

    /**
     * Refuses a batch whose times do not fit the trial.
     *
     * @param lines absent for a dataset that an earlier release stored
     */
    static void require(
            Log log, BatchFacts.@Nullable Lines lines, @Nullable Before before, Duration period, Instant now) {
        double[] stored = log.time();
        if (stored == null) {
            return;
        }
        // One date of 1970 or 9999 makes the whole column count as plain numbers, so here the median decides.
        double median = Arrays.stream(stored)
                .sorted()
                .skip(stored.length / 2)
                .findFirst()
                .orElseThrow();
        double units = EpochTime.unitsPerSecond(median);
        if (EpochTime.isEpochSeconds(median / units)) {
            BatchDates dates = new BatchDates(
                    log, Arrays.stream(stored).map(time -> time / units).toArray(), lines);
            dates.requirePlausible(before, now);
            dates.requireNoStrays(before, Math.max(DAY.toSeconds(), period.toSeconds() / 2));
        }
    }

    private void requirePlausible(@Nullable Before before, Instant now) {
        Range all = Range.of(time);
        double horizon = (double) now.plus(CLOCK_SLACK).getEpochSecond();
        // A trial to which an earlier release gave such dates can only go on with later ones.
        boolean ahead = before != null && before.lastStart() > horizon;
        if (all.max() > horizon && !(ahead && EpochTime.isEpochSeconds(all.max()))) {
            throw refusal(BatchFacts.Lines::latest, all.max(), "in the future", "");
        } else if (!EpochTime.isEpochSeconds(all.min())) {
            throw refusal(BatchFacts.Lines::earliest, all.min(), "long before the other rows", "");
        }
    }

    private void requireNoStrays(@Nullable Before before, long longestGap) {
        int[] starts = log.starts().stream().toArray();
        IntArrays.mergeSort(starts, (a, b) -> Double.compare(time[a], time[b]));
        if (starts.length == 0) {
            return;
        }
        double first = time[starts[0]];
        double last = time[starts[starts.length - 1]];
        long own = 0;
        double previous = before == null ? first : before.lastStart();
        for (int i = 0; i < starts.length; previous = time[starts[i]], own += log.weight(starts[i++])) {
            double gap = time[starts[i]] - previous;
            if (gap <= (double) longestGap) {
                continue;
            }
            long earlier = own + (before == null ? 0 : before.episodes());
            long later = log.episodes() - own;
            String days = Figures.brief(gap / (double) DAY.toSeconds()) + " days ";
            if (earlier >= MAJORITY * later && gap > MEAN_GAPS * (previous - first) / (double) earlier) {
                throw refusal(
                        BatchFacts.Lines::latestStart,
                        last,
                        "at least " + days + "after nearly all other rows",
                        " If it is right, send it together with the rows that follow it.");
            } else if (before == null
                    && later >= MAJORITY * own
                    && gap > MEAN_GAPS * (last - time[starts[i]]) / (double) later) {
                throw refusal(
                        BatchFacts.Lines::earliest, first, "at least " + days + "before nearly all other rows", "");
            }
        }
    }

    private Refusal refusal(ToLongFunction<BatchFacts.Lines> line, double seconds, String where, String otherwise) {
        return new Refusal(
                Field.DATASET,
                "%s is dated %s, which is %s. Correct the date, or leave the row out.%s",
                lines == null ? "A row" : "Line " + line.applyAsLong(lines),
                Math.abs(seconds) < (double) Instant.MAX.getEpochSecond()
                        ? Instant.ofEpochSecond((long) seconds).toString()
                        : Figures.brief(seconds),
                where,
                otherwise);
    }
}
