package dev.surety.internal.question;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.order.EpisodeContent;
import dev.surety.engine.order.RandomDraws;
import dev.surety.internal.message.Field;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Cuts a log into the episodes that a policy is fitted to, and those on which it is then checked. The cut follows from the
 * log alone, so that verification makes it again. It must never change.
 */
public record TrainTestSplit(EvaluatedLog training, EvaluatedLog test) {
    /** This share of the episodes usually trains, since finding a good rule takes more data than proving it. */
    static final double USUAL_SHARE = 0.6;

    /** Repeated decisions teach on every row, and are proved only by whole episodes. */
    static final double SHARE_FOR_CAPPED_RULES = 0.45;

    /**
     * This share of the episodes trains under a horizon, where a table is fitted to all steps together, and proved on
     * each step apart.
     */
    static final double SHARE_FOR_ONE_TABLE = 0.3;

    /** More would hardly improve a few rules. */
    private static final int MOST_TRAINING_EPISODES = 300_000;

    /**
     * Splits a log's episodes into a training part and a test part.
     *
     * @param byTime whether the logger learned, so that only earlier episodes are independent of later ones' actions
     * @param share of the episodes that train
     */
    static TrainTestSplit of(EvaluatedLog whole, boolean byTime, double share) {
        EvaluatedLog rows = whole.writtenOut();
        Log log = rows.log();
        double[] time = log.time();
        if (!log.isOrdered() || log.episodes() < 2 || (byTime && time == null)) {
            throw new Refusal(
                    Field.DATASET,
                    byTime && time == null
                            ? "A logger that learned needs a time column to order its episodes."
                            : "The log needs at least two whole episodes, one to learn from and one to check on.");
        }
        EpisodeContent content = EpisodeContent.of(log, byTime);
        int[] starts = Arrays.stream(RandomDraws.of(content.seed(), "fitting").permutation(content.starts().length))
                .map(i -> content.starts()[i])
                .toArray();
        if (byTime && time != null) {
            IntArrays.mergeSort(starts, (a, b) -> Double.compare(time[a], time[b]));
        }
        BitSet fitted = new BitSet();
        Arrays.stream(starts, 0, Math.min(MOST_TRAINING_EPISODES, Math.max(1, (int) (share * starts.length))))
                .forEach(start -> fitted.set(start, log.episodeEnd(start)));
        return new TrainTestSplit(
                rows.only(fitted.stream().toArray()),
                rows.only(IntStream.range(0, log.rows())
                        .filter(row -> !fitted.get(row))
                        .toArray()));
    }

    public double testShare() {
        return (double) test.log().rows() / (test.log().rows() + training.log().rows());
    }
}
