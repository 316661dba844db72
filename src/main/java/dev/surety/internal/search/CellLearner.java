package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Sample;
import dev.surety.internal.check.LoggerCells;
import dev.surety.internal.expression.Expression;
import dev.surety.table.Value;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the cells of the features and the time within which a logger is one table, from a test's training rows. It grows
 * a regression tree on the propensities until each leaf has one value for each action. It proves nothing: the kernel
 * holds the cells against the whole log.
 */
final class CellLearner {
    private static final int MOST_ROWS = 10_000;

    /** A column with more labels than this is an identifier. */
    private static final int MOST_LABELS = 200;

    private static final double SAME_GAIN = 1e-9;

    private final double[] propensity;
    private final int[] stratum;
    private final int strata;
    private final Map<String, Value[]> columns = new TreeMap<>();
    private final List<String> cells = new ArrayList<>();

    /** The conditions of a node's two children. Rows between two thresholds meet neither, since they could lie on either side. */
    private record Split(double gain, String first, IntPredicate inFirst, String second, IntPredicate inSecond) {}

    private CellLearner(Sample training, Map<String, IntFunction<Value>> all, IntUnaryOperator stratumOfPair) {
        Log log = training.log();
        int size = Math.min(MOST_ROWS, training.size());
        int[] rows = IntStream.range(0, size)
                .map(i -> training.row((int) ((long) i * training.size() / size)))
                .toArray();
        Int2IntMap numbers = new Int2IntOpenHashMap();
        this.propensity = Arrays.stream(rows)
                .mapToDouble(row -> requireNonNull(log.propensity())[row])
                .toArray();
        this.stratum = Arrays.stream(rows)
                .map(row -> numbers.computeIfAbsent(stratumOfPair.applyAsInt(log.pair()[row]), key -> numbers.size()))
                .toArray();
        this.strata = numbers.size();
        all.forEach((name, column) ->
                columns.put(name, Arrays.stream(rows).mapToObj(column).toArray(Value[]::new)));
    }

    /** Returns the lists of cells that are worth trying: for a logger that ignores the state, and for one that reads it too. */
    static Stream<List<String>> proposals(Sample training, Map<String, IntFunction<Value>> columns) {
        int[] action = training.log().space().action();
        return Stream.<IntUnaryOperator>of(pair -> action[pair], pair -> pair)
                .map(stratum -> new CellLearner(training, columns, stratum))
                .filter(learner ->
                        learner.grow(IntStream.range(0, learner.stratum.length).toArray(), List.of())
                                && learner.cells.size() > 1)
                .map(learner -> List.copyOf(learner.cells));
    }

    /** Returns false if no few cells explain these rows' propensities. */
    private boolean grow(int[] rows, List<String> path) {
        double[] seen = new double[strata];
        Arrays.stream(rows).forEach(row -> seen[stratum[row]] = propensity[row]);
        if (Arrays.stream(rows).allMatch(row -> seen[stratum[row]] == propensity[row])) {
            cells.add(String.join(" and ", path));
            return cells.size() <= LoggerCells.MOST_CELLS;
        }
        return path.size() < LoggerCells.MOST_CELLS
                && columns.entrySet().stream()
                        .flatMap(column -> splits(Expression.column(column.getKey()), column.getValue(), rows))
                        .filter(split -> split.gain() > SAME_GAIN)
                        .max(Comparator.comparingDouble(Split::gain))
                        .filter(split ->
                                grow(Arrays.stream(rows).filter(split.inFirst()).toArray(), with(path, split.first()))
                                        && grow(
                                                Arrays.stream(rows)
                                                        .filter(split.inSecond())
                                                        .toArray(),
                                                with(path, split.second())))
                        .isPresent();
    }

    private Stream<Split> splits(String name, Value[] values, int[] rows) {
        if (Arrays.stream(rows).allMatch(row -> values[row].text() == null && !values[row].isMissing())) {
            return byThreshold(name, values, rows).stream();
        }
        boolean numeric = Arrays.stream(rows).allMatch(row -> values[row].text() == null);
        List<Value> labels = numeric
                ? List.of(Value.MISSING)
                : Arrays.stream(rows).mapToObj(row -> values[row]).distinct().toList();
        return labels.stream()
                .limit(labels.size() > MOST_LABELS ? 0 : MOST_LABELS)
                .map(label -> {
                    IntPredicate has = row -> values[row].equals(label);
                    Sums sums = new Sums(rows);
                    Arrays.stream(rows).filter(has).forEach(sums::moveLeft);
                    String literal = label.text() == null ? label.label() : Expression.text(label.label());
                    return label.isMissing()
                            ? new Split(sums.gain, name + " is null", has, name + " is not null", has.negate())
                            : new Split(
                                    sums.gain,
                                    name + " = " + literal,
                                    has,
                                    "(%s <> %s or %1$s is null)".formatted(name, literal),
                                    has.negate());
                });
    }

    /**
     * Returns the best split of the rows at a threshold of one column. Where several thresholds do equally well, the
     * true one may be any of them, so the rows among them are left out.
     */
    private Optional<Split> byThreshold(String name, Value[] values, int[] rows) {
        int[] sorted = rows.clone();
        IntArrays.mergeSort(sorted, (a, b) -> Double.compare(values[a].number(), values[b].number()));
        Sums sums = new Sums(rows);
        double best = 0;
        int[] gap = {-1, -1};
        for (int i = 0; i + 1 < sorted.length; i++) {
            sums.moveLeft(sorted[i]);
            if (values[sorted[i]].number() == values[sorted[i + 1]].number()) {
                continue;
            }
            if (sums.gain > best + SAME_GAIN) {
                best = sums.gain;
                gap = new int[] {sorted[i], sorted[i + 1]};
            } else if (sums.gain > best - SAME_GAIN && gap[1] >= 0 && values[gap[1]].equals(values[sorted[i]])) {
                gap[1] = sorted[i + 1];
            }
        }
        if (gap[0] < 0) {
            return Optional.empty();
        }
        Value low = values[gap[0]];
        Value high = values[gap[1]];
        return Optional.of(new Split(
                best,
                name + " <= " + low.label(),
                row -> values[row].number() <= low.number(),
                name + " >= " + high.label(),
                row -> values[row].number() >= high.number()));
    }

    private static List<String> with(List<String> path, String condition) {
        return Stream.concat(path.stream(), Stream.of(condition)).toList();
    }

    /** The squared error that a split removes from the propensities, summed over the strata, as rows move to its left. */
    private final class Sums {
        private final double[] count = new double[strata];
        private final double[] mean = new double[strata];
        private final double[] left = new double[strata];
        private final double[] excess = new double[strata];
        private double gain;

        Sums(int[] rows) {
            Arrays.stream(rows)
                    .forEach(row ->
                            mean[stratum[row]] += (propensity[row] - mean[stratum[row]]) / ++count[stratum[row]]);
        }

        void moveLeft(int row) {
            int own = stratum[row];
            gain -= gainIn(own);
            left[own]++;
            excess[own] += propensity[row] - mean[own];
            gain += gainIn(own);
        }

        private double gainIn(int own) {
            return left[own] == 0 || left[own] == count[own]
                    ? 0
                    : excess[own] * excess[own] * count[own] / (left[own] * (count[own] - left[own]));
        }
    }
}
