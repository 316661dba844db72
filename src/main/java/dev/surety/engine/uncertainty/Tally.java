package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The sufficient statistics of some logged rows.
 *
 * @param rows each pair's observed frequencies, over the visits whose successor is known
 * @param visits for each pair, those with an unknown successor included
 * @param squares each pair's sum of squared deviations from its mean reward
 * @param start one row: the frequencies of the episodes' first states
 */
public record Tally(
        Transitions rows,
        double[] visits,
        double[] unknown,
        double[] meanReward,
        double[] squares,
        Transitions start,
        double episodes) {

    public static Tally of(Problem problem, Sample... samples) {
        int pairs = problem.space().pairs();
        int[] state = problem.space().stateOfPairs();
        double[] visits = new double[pairs];
        double[] unknown = new double[pairs];
        double[] mean = new double[pairs];
        double[] squares = new double[pairs];
        double[] starts = new double[problem.space().size()];
        Long2DoubleOpenHashMap moves = new Long2DoubleOpenHashMap();
        for (Sample sample : samples) {
            Log log = sample.log();
            for (int i = 0; i < sample.size(); i++) {
                int row = sample.row(i);
                int pair = log.pair()[row];
                double weight = (double) log.weight(row);
                visits[pair] += weight;
                double deviation = log.reward()[row] - mean[pair];
                mean[pair] += deviation * (weight / visits[pair]);
                squares[pair] += weight * deviation * (log.reward()[row] - mean[pair]);
                int next = log.next()[row];
                if (next == Log.UNKNOWN) {
                    unknown[pair] += weight;
                } else {
                    moves.addTo(Space.key(pair, next == Log.END ? problem.end() : next), weight);
                }
                if (log.starts().get(row)) {
                    starts[state[pair]] += weight;
                }
            }
        }
        double episodes = Arrays.stream(starts).sum();
        Transitions start = Transitions.single(
                Arrays.stream(starts).map(n -> n / Math.max(1, episodes)).toArray());
        return new Tally(frequencies(moves, visits, unknown), visits, unknown, mean, squares, start, episodes);
    }

    /** Returns the same frequencies from more data, for forecasts. */
    public Tally times(double factor) {
        UnaryOperator<double[]> scale = values ->
                Arrays.stream(values).map(value -> Math.ceil(factor) * value).toArray();
        return new Tally(
                rows,
                scale.apply(visits),
                scale.apply(unknown),
                meanReward,
                scale.apply(squares),
                start,
                Math.ceil(factor) * episodes);
    }

    /** Returns the tally of some pairs, which must be in rising order and include all that were visited. */
    public Tally only(int[] pairs) {
        UnaryOperator<double[]> pick =
                values -> Arrays.stream(pairs).mapToDouble(pair -> values[pair]).toArray();
        int[] first = IntStream.concat(Arrays.stream(pairs).map(rows::from), IntStream.of(rows.successor().length))
                .toArray();
        return new Tally(
                new Transitions(first, rows.successor(), rows.probability()),
                pick.apply(visits),
                pick.apply(unknown),
                pick.apply(meanReward),
                pick.apply(squares),
                start,
                episodes);
    }

    public double total() {
        return Arrays.stream(visits).sum();
    }

    /** Returns the number of the pair's visits whose successor is known. */
    public double known(int pair) {
        return visits[pair] - unknown[pair];
    }

    private static Transitions frequencies(Long2DoubleOpenHashMap moves, double[] visits, double[] unknown) {
        long[] keys = moves.keySet().toLongArray();
        Arrays.sort(keys);
        int[] first = new int[visits.length + 1];
        int[] successor = new int[keys.length];
        double[] probability = new double[keys.length];
        for (int i = 0; i < keys.length; i++) {
            int pair = (int) (keys[i] >>> 32);
            first[pair + 1]++;
            successor[i] = (int) keys[i];
            probability[i] = moves.get(keys[i]) / (visits[pair] - unknown[pair]);
        }
        Arrays.parallelPrefix(first, Integer::sum);
        return new Transitions(first, successor, probability);
    }
}
