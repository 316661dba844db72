package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A log in an order in which no row's place depends on its own outcome or on later ones, cut in two.
 *
 * @param ratio the expected size of the test part over that of the training part
 * @param byEpisodes whether the cut lies at an episode's start
 */
public record Split(Sample training, Sample test, double ratio, boolean byEpisodes) {

    private static final int FEW_EPISODES = 8;

    /** Why no such order can be had, if none can. */
    public static Optional<String> obstacle(Problem problem, Logging logging) {
        Log log = problem.log();
        if (log == null || !log.isOrdered()) {
            return Optional.of(log == null ? "a model has no rows to hold out" : "a table of counts has no order");
        }
        double[] time = log.time();
        if (logging.adapted() && time == null) {
            return Optional.of("a logger that learned needs a time column to order its episodes");
        }
        if (logging.adapted() && time != null) {
            double[] distinct = IntStream.range(0, log.rows())
                    .filter(row -> log.starts().get(row) || time[row] != time[row - 1])
                    .mapToDouble(row -> time[row])
                    .sorted()
                    .toArray();
            if (IntStream.range(1, distinct.length).anyMatch(i -> distinct[i] == distinct[i - 1])) {
                return Optional.of("the logger learned, and rows of different episodes have the same time");
            }
        }
        return Optional.empty();
    }

    /**
     * @param fraction the training part's share
     * @param mayCutEpisodes whether the check can do without whole episodes
     */
    public static Split of(Log log, String digest, double fraction, boolean mayCutEpisodes) {
        Sample all = new Sample(log, order(log, Draws.of(digest, "order")), 0, log.rows());
        int episodes = log.starts().cardinality();
        int cut = IntStream.range(0, all.size())
                .filter(i -> log.starts().get(all.row(i)))
                .skip((long) (fraction * episodes))
                .findFirst()
                .orElseThrow();

        if (fraction == 0 || !mayCutEpisodes || (episodes >= FEW_EPISODES && !isCohort(log))) {
            return new Split(
                    all.slice(0, cut), all.slice(cut, all.size()), fraction == 0 ? 1 : (1 - fraction) / fraction, true);
        }
        // Coarse on purpose: the number of rows depends a little on outcomes, and the cut and the plan should not.
        int rows = Integer.highestOneBit((int) (1.3 * fraction * log.rows()));
        double ratio = Math.max(1, Math.floor((double) (log.rows() - rows) / Math.max(1, rows) * 2) / 2);
        return new Split(all.slice(0, rows), all.slice(rows, all.size()), ratio, false);
    }

    /** Whether episodes start so close together that a cut at one of their starts would leave almost nothing before it. */
    static boolean isCohort(Log log) {
        double[] time = log.time();
        if (time == null || log.starts().cardinality() < FEW_EPISODES) {
            return false;
        }
        double[] begins =
                log.starts().stream().mapToDouble(row -> time[row]).sorted().toArray();
        double middle = begins[begins.length / 2];
        return 4 * Arrays.stream(time).filter(when -> when <= middle).count() < log.rows();
    }

    public Sample whole() {
        return training.slice(0, training.size() + test.size());
    }

    private static int[] order(Log log, Draws draws) {
        int[] starts = log.starts().stream().toArray();
        int[] order = new int[log.rows()];
        int position = 0;
        for (int episode : draws.permutation(starts.length)) {
            for (int row = starts[episode], end = log.episodeEnd(row); row < end; row++) {
                order[position++] = row;
            }
        }
        double[] time = log.time();
        if (time != null) {
            // Stable, so ties keep the shuffled order of episodes and the order of steps.
            IntArrays.mergeSort(order, (a, b) -> Double.compare(time[a], time[b]));
        }
        return order;
    }
}
