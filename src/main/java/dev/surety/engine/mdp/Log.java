package dev.surety.engine.mdp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Logged transitions, column by column. Without counts, each episode's rows lie together in step order. With counts,
 * the rows have no order.
 *
 * @param next the successor state, {@link #END} or {@link #UNKNOWN}
 * @param starts the rows that begin an episode; empty for counts that do not show where episodes begin
 */
public record Log(
        Space space,
        int[] pair,
        int[] next,
        double[] reward,
        BitSet starts,
        double @Nullable [] time,
        double @Nullable [] propensity,
        long @Nullable [] count) {

    /** The episode ended for good. */
    public static final int END = -1;

    /** The process went on, but the log does not say where. */
    public static final int UNKNOWN = -2;

    /** Propensities are compared to seven places. The sum over any log then stays exact. */
    private static final double PROPENSITY_UNITS = 1e7;

    public int rows() {
        return pair.length;
    }

    public boolean isOrdered() {
        return count == null;
    }

    /** Returns how many transitions a row stands for. */
    public long weight(int row) {
        return count == null ? 1 : count[row];
    }

    public long transitions() {
        return count == null ? rows() : Arrays.stream(count).sum();
    }

    public long episodes() {
        return starts.stream().mapToLong(this::weight).sum();
    }

    /** Returns the index one past the last row of the episode that holds the given row. */
    public int episodeEnd(int row) {
        int following = starts.nextSetBit(row + 1);
        return following < 0 ? rows() : following;
    }

    /** Returns how many transitions each pair has. */
    public long[] visits() {
        long[] visits = new long[space.pairs()];
        for (int row = 0; row < rows(); row++) {
            visits[pair[row]] += weight(row);
        }
        return visits;
    }

    /** Returns the logged frequency of each action in each state. */
    public Policy frequencies() {
        double[] frequency = Arrays.stream(visits()).asDoubleStream().toArray();
        space.actingStates().forEach(x -> {
            double visits = Arrays.stream(frequency, space.from(x), space.to(x)).sum();
            for (int p = space.from(x); p < space.to(x); p++) {
                frequency[p] /= visits;
            }
        });
        return new Policy(space, frequency);
    }

    /**
     * Returns this log on a space that has all its pairs.
     *
     * @param outcome the state in that space for each of this log's states
     */
    Log on(Space target, int[] outcome) {
        int[] pairs = Arrays.stream(space.keysIn(target.states(), target.actions()))
                .mapToInt(key -> target.pair((int) (key >>> 32), (int) key))
                .toArray();
        int[] movedPair = new int[rows()];
        int[] movedNext = new int[rows()];
        for (int row = 0; row < rows(); row++) {
            movedPair[row] = pairs[pair[row]];
            movedNext[row] = next[row] < 0 ? next[row] : outcome[next[row]];
        }
        return new Log(target, movedPair, movedNext, reward, starts, time, propensity, count);
    }

    /** Returns a copy of some rows, in rising order, on the space that {@link Space#only} gives for the pairs. */
    Log only(int[] rows, Space target, int[] pairs) {
        UnaryOperator<double[]> pick =
                column -> Arrays.stream(rows).mapToDouble(row -> column[row]).toArray();
        BitSet ownStarts = new BitSet();
        IntStream.range(0, rows.length).filter(i -> starts.get(rows[i])).forEach(ownStarts::set);
        return new Log(
                target,
                Arrays.stream(rows)
                        .map(row -> Arrays.binarySearch(pairs, pair[row]))
                        .toArray(),
                Arrays.stream(rows).map(row -> next[row]).toArray(),
                pick.apply(reward),
                ownStarts,
                time == null ? null : pick.apply(time),
                propensity == null ? null : pick.apply(propensity),
                count == null
                        ? null
                        : Arrays.stream(rows).mapToLong(this::weight).toArray());
    }

    /** Returns the rows whose step in their episode, counted from 0, is at least the given one. */
    public BitSet rowsFromStep(int step) {
        BitSet late = new BitSet();
        starts.stream().forEach(start -> {
            int end = episodeEnd(start);
            late.set((int) Math.min((long) start + step, end), end);
        });
        return late;
    }

    /** Returns the numbers of the actions that are logged most, the most frequent first. */
    public int[] commonActions(int most) {
        long[] visits = visits();
        long[] taken = new long[space.actions().size()];
        for (int p = 0; p < visits.length; p++) {
            taken[space.action()[p]] += visits[p];
        }
        return IntStream.range(0, taken.length)
                .filter(action -> taken[action] > 0)
                .boxed()
                .sorted(Comparator.comparingLong(action -> -taken[action]))
                .limit(most)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Returns whether every row ends its episode for good. */
    public boolean isOneStep() {
        return Arrays.stream(next).allMatch(successor -> successor == END);
    }

    /** Returns the rows whose propensity lies above their pair's mean, or none if the log has no propensities. */
    public BitSet rowsOfHighPropensity() {
        BitSet high = new BitSet();
        if (propensity != null) {
            double[] sum = new double[space.pairs()];
            for (int row = 0; row < rows(); row++) {
                // In whole units, so that the sum does not depend on the order of the rows.
                sum[pair[row]] += Math.rint(propensity[row] * PROPENSITY_UNITS);
            }
            long[] visits = visits();
            for (int row = 0; row < rows(); row++) {
                int p = pair[row];
                high.set(row, Math.rint(propensity[row] * PROPENSITY_UNITS) * (double) visits[p] > sum[p]);
            }
        }
        return high;
    }

    public boolean hasCutOffEpisodes() {
        return starts.stream().anyMatch(start -> next[episodeEnd(start) - 1] != END);
    }

    /** Counts of whole one-step episodes, as those episodes: so many of each row. */
    public Log writtenOut(IntToLongFunction copies) {
        int[] rows = IntStream.range(0, rows())
                .flatMap(row -> IntStream.generate(() -> row).limit(copies.applyAsLong(row)))
                .toArray();
        BitSet all = new BitSet();
        all.set(0, rows.length);
        UnaryOperator<double[]> pick =
                column -> Arrays.stream(rows).mapToDouble(row -> column[row]).toArray();
        return new Log(
                space,
                Arrays.stream(rows).map(row -> pair[row]).toArray(),
                Arrays.stream(rows).map(row -> next[row]).toArray(),
                pick.apply(reward),
                all,
                time == null ? null : pick.apply(time),
                propensity == null ? null : pick.apply(propensity),
                null);
    }

    /** Returns this log with the policy's probabilities as the propensities. */
    public Log loggedBy(Policy logger) {
        return withPropensity(Arrays.stream(pair).mapToDouble(logger::of).toArray());
    }

    public Log withReward(double[] other) {
        return new Log(space, pair, next, other, starts, time, propensity, count);
    }

    public Log withPropensity(double[] other) {
        return new Log(space, pair, next, reward, starts, time, other, count);
    }
}
