package dev.surety.engine.order;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Sample;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An ordered log, cut in two. The proofs take the cut as fixed beforehand.
 *
 * @param ratio the expected size of the test part over that of the training part
 * @param byEpisodes whether the cut lies at an episode's start
 */
public record Partition(Sample training, Sample test, double ratio, boolean byEpisodes) {

    /** With fewer episodes than this, a share of the episodes says little about the share of the rows. */
    private static final int FEW_EPISODES = 8;

    /** Rounding down to a power of two loses about this factor on average. */
    private static final double BEFORE_ROUNDING = 1.3;

    /** In a cohort, under this share of the rows comes before the middle episode starts. A steady stream has one half. */
    private static final double COHORT_SHARE = 0.25;

    /**
     * Cuts ordered rows into a training part and a test part.
     *
     * @param fraction the training part's share
     * @param mayCutEpisodes whether the test can do without whole episodes
     * @param inTimeOrder whether the rows are sorted by time
     */
    public static Partition of(Sample all, double fraction, boolean mayCutEpisodes, boolean inTimeOrder) {
        Log log = all.log();
        int episodes = log.starts().cardinality();
        if (fraction == 0 || !mayCutEpisodes || !needsCutAtRow(log, inTimeOrder)) {
            int cut = IntStream.range(0, all.size())
                    .filter(i -> log.starts().get(all.row(i)))
                    .skip((long) (fraction * episodes))
                    .findFirst()
                    .orElseThrow();
            return new Partition(
                    all.slice(0, cut), all.slice(cut, all.size()), fraction == 0 ? 1 : (1 - fraction) / fraction, true);
        }
        // Coarse on purpose: the number of rows depends a little on outcomes, and the cut and the plan should not.
        int rows = Integer.highestOneBit((int) (BEFORE_ROUNDING * fraction * log.rows()));
        double ratio = Math.max(1, Math.floor((double) (log.rows() - rows) / Math.max(1, rows) * 2) / 2);
        return new Partition(all.slice(0, rows), all.slice(rows, all.size()), ratio, false);
    }

    /** Returns whether a cut at an episode's start would leave one part far too small. */
    public static boolean needsCutAtRow(Log log, boolean inTimeOrder) {
        return log.starts().cardinality() < FEW_EPISODES || (inTimeOrder && isCohort(log));
    }

    /**
     * Returns whether episodes start so close together that, in time order, a cut at one of their starts leaves almost
     * nothing before it.
     */
    public static boolean isCohort(Log log) {
        double[] time = log.time();
        if (time == null || log.starts().cardinality() < FEW_EPISODES) {
            return false;
        }
        double[] begins =
                log.starts().stream().mapToDouble(row -> time[row]).sorted().toArray();
        double middle = begins[begins.length / 2];
        return Arrays.stream(time).filter(when -> when <= middle).count() < COHORT_SHARE * log.rows();
    }

    public Sample whole() {
        return training.slice(0, training.size() + test.size());
    }
}
