package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.EpisodeContent;
import dev.surety.engine.order.RowOrder;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.LogJoiner;
import dev.surety.internal.question.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The looks of a trial whose checks need a size that is fixed beforehand. Look j, from 0, is an ordinary certification
 * of the first 2^j periods of a dated log, or else of the first 1000·2^j rows. It has {@code 6/((6+j)(7+j))} of the
 * risk, and those shares sum to 1.
 *
 * <p>See "Trials" in docs/methods.md.
 */
public final class TrialSchedule {
    private static final long FIRST_ROWS = 1000;

    /** Half of the risk is spent after so many looks. */
    private static final double HALF_LIFE = 6;

    private TrialSchedule() {}

    /**
     * Returns the state after a batch. If the batch has advanced {@link TrialState#nextLook}, the look at
     * {@code nextLook - 1} is due.
     */
    public static TrialState after(TrialBatch batch, TrialState before) {
        TrialState after = before.counting(batch).with(batch.facts().findings());
        long units = after.dates() == null ? after.rows() / FIRST_ROWS : after.periods();
        return after.withNextLook(Math.max(before.nextLook(), Long.SIZE - Long.numberOfLeadingZeros(units)));
    }

    /** Returns the risk of the look at this place. */
    public static double riskOf(TrialBatch batch, int place) {
        return HALF_LIFE
                / (HALF_LIFE + place)
                / (HALF_LIFE + place + 1)
                * batch.question().risk();
    }

    /**
     * Returns the question and the rows of one look.
     *
     * @param batch any of the trial's batches, for its question and policies
     * @param state gives the trial's first date and its findings
     */
    public static Study look(
            TrialBatch batch, TrialState state, List<LoadedLog> batches, int place, Progress progress) {
        Periods periods = state.periodsOf(batch.period());
        List<LoadedLog> taken = new ArrayList<>();
        long left = FIRST_ROWS << place;
        for (LoadedLog each : batches) {
            LoadedLog rows = each.log().transitions() <= CountedRows.MOST_ROWS ? each.writtenOut() : each;
            if (periods != null) {
                double[] time = requireNonNull(rows.log().time());
                taken.add(episodes(
                        rows, rows.log().starts().stream().filter(start -> time[start] < periods.end(1L << place))));
            } else if (left > 0) {
                taken.add(rows.log().isOrdered() && rows.log().rows() > left ? first(rows, left) : rows);
                left -= rows.log().transitions();
            }
        }
        return Study.of(
                batch.question().withConfidence(1 - riskOf(batch, place)),
                batch.policies(),
                LogJoiner.join(taken),
                batch.facts().withFindings(state.findings()),
                progress);
    }

    /** Returns whole episodes, in an order that does not depend on how the file was sorted, until they have so many rows. */
    private static LoadedLog first(LoadedLog batch, long rows) {
        Log log = batch.log();
        EpisodeContent content = EpisodeContent.of(log, false);
        Sample shuffled = RowOrder.shuffled(log, content.starts(), content.seed() + " first", false);
        return episodes(batch, IntStream.range(0, (int) rows).map(shuffled::row).filter(log.starts()::get));
    }

    private static LoadedLog episodes(LoadedLog batch, IntStream starts) {
        return batch.only(starts.sorted()
                .flatMap(start -> IntStream.range(start, batch.log().episodeEnd(start)))
                .toArray());
    }
}
