package dev.surety.engine.order;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Sample;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/** Orders of a log in which no row's place depends on its own outcome or on later ones. */
public final class RowOrder {

    private RowOrder() {}

    /** Returns why the rows cannot be put in a test order, if they cannot. */
    public static Optional<String> obstacle(Question question) {
        Log log = question.problem().log();
        if (log == null || !log.isOrdered()) {
            return Optional.of(
                    log == null
                            ? "a model has no rows to hold out"
                            : log.isOneStep() && log.transitions() > CountedRows.MOST_SAMPLED
                                    ? "the counts are too large to write out"
                                    : "a table of counts has no order");
        }
        boolean adapted = question.states(Question.Statement.LOGGER_ADAPTED);
        if (adapted && log.time() == null) {
            return Optional.of("a logger that learned needs a time column to order its episodes");
        }
        return question.ordering() == Ordering.RELEASED
                        && adapted
                        && !tiedRows(log).isEmpty()
                ? Optional.of("the logger learned, and rows of different episodes have the same time")
                : Optional.empty();
    }

    /** Returns the rows that share their time with a row of another episode. */
    public static BitSet tiedRows(Log log) {
        double[] time = requireNonNull(log.time());
        double[] moments = IntStream.range(0, log.rows())
                .filter(row -> log.starts().get(row) || time[row] != time[row - 1])
                .mapToDouble(row -> time[row] + 0.0)
                .sorted()
                .toArray();
        double[] shared = IntStream.range(1, moments.length)
                .filter(i -> moments[i] == moments[i - 1])
                .mapToDouble(i -> moments[i])
                .toArray();
        BitSet tied = new BitSet();
        IntStream.range(0, log.rows())
                .filter(row -> Arrays.binarySearch(shared, time[row] + 0.0) >= 0)
                .forEach(tied::set);
        return tied;
    }

    /**
     * Shuffles whole episodes, since files often arrive sorted by outcome.
     *
     * @param starts each episode's first row
     * @param byTime whether to sort the rows by time afterwards. Ties keep the shuffled order of episodes, and that of steps
     */
    public static Sample shuffled(Log log, int[] starts, String seed, boolean byTime) {
        int[] order = new int[log.rows()];
        int position = 0;
        for (int episode : RandomDraws.of(seed, "order").permutation(starts.length)) {
            for (int row = starts[episode], end = log.episodeEnd(row); row < end; row++) {
                order[position++] = row;
            }
        }
        if (byTime) {
            double[] time = requireNonNull(log.time());
            IntArrays.mergeSort(order, (a, b) -> Double.compare(time[a], time[b]));
        }
        return new Sample(log, order, 0, order.length);
    }

    /**
     * Moves a random sample of some later rows forward. The sample and the rest each keep their order.
     *
     * @param from the position from which rows may be drawn, and to which they move
     */
    public static Sample withSampleAt(Sample all, int from, int size, String seed) {
        BitSet drawn = new BitSet();
        Arrays.stream(RandomDraws.of(seed, "sample").permutation(all.size() - from), 0, size)
                .forEach(i -> drawn.set(from + i));
        drawn.set(0, from);
        int[] order = IntStream.concat(
                        drawn.stream(), IntStream.range(0, all.size()).filter(i -> !drawn.get(i)))
                .map(all::row)
                .toArray();
        return new Sample(all.log(), order, 0, order.length);
    }
}
