package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.kernel.BatchTest;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.question.Structure;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Tests a running trial's shares within each value of its features, on all its rows so far, as {@link SplitScan} does in one
 * log. It also tests whether one arm comes too seldom, which among many arms hardly raises any other's share.
 */
final class GroupWatch {
    /** Limits what a trial stores. */
    private static final int MOST_SUMS = 4000;

    /** A number with more values than this in the first batch is cut at that batch's median. */
    private static final int MOST_VALUES = 16;

    private static final double LARGEST_WEIGHT = 1e4;

    /** The chance that a sound trial's ACCEPT waits at one look. */
    private static final double SUSPICION = 0.02;

    /** The keys of the sums begin with one of these. A group's rows, a weight's sums and a pair's shortfall follow. */
    private static final String MEDIAN = "median ";

    private static final String ROWS = "rows ";
    private static final String WEIGHTS = "weights ";
    private static final String SELDOM = "seldom ";

    private final Map<String, double[]> sums = new TreeMap<>();
    private @Nullable PremiseFinding finding;

    /** The largest excess of an action in a group, in standard errors. */
    private double mostErrors;

    /** Adds a batch to a copy of the trial's sums. */
    GroupWatch(BatchTest reward, TrialState before) {
        before.history().groups().forEach((key, own) -> sums.put(key, own.clone()));
        if (before.running()) {
            ScannedRows rows = ScannedRows.of(reward.hypothesis(), reward.order());
            IntToDoubleFunction propensity =
                    rows.propensities(reward.hypothesis().logging().byBaseline());
            rows.columns().forEach((name, column) -> {
                if (!name.equals(Structure.TIME) && !name.equals(Structure.EPISODE)) {
                    addFeature(name, column, rows.log(), propensity);
                }
            });
            if (reward.check() == Check.PAIRED && reward.order().logger().basis() != LoggerKnowledge.Basis.LEAST) {
                addShortfalls(rows.log(), reward.order().logger().table());
            }
        }
    }

    Map<String, double[]> sums() {
        return sums;
    }

    Optional<PremiseFinding> finding() {
        return Optional.ofNullable(finding);
    }

    /** Returns whether an ACCEPT must wait. A finding needs far stronger evidence than an ACCEPT, so it could come too late. */
    boolean holdsBack() {
        long tests =
                sums.keySet().stream().filter(key -> key.startsWith(WEIGHTS)).count();
        return finding == null
                && tests > 0
                && mostErrors > NormalDistribution.of(0, 1).inverseSurvivalProbability(SUSPICION / (double) tests);
    }

    private void addFeature(String name, IntFunction<Value> column, Log log, IntToDoubleFunction propensity) {
        double[] median = sums.computeIfAbsent(MEDIAN + name, key -> {
            double[] numbers = IntStream.range(0, log.rows())
                    .mapToDouble(row -> column.apply(row).number())
                    .filter(number -> !Double.isNaN(number))
                    .sorted()
                    .toArray();
            return Arrays.stream(numbers).distinct().count() > MOST_VALUES
                    ? new double[] {numbers[numbers.length / 2]}
                    : new double[0];
        });
        record Cell(int pair, String value) {}
        Map<Cell, double[]> cells = new LinkedHashMap<>();
        for (int row = 0; row < log.rows(); row++) {
            Value value = column.apply(row);
            // Values are hashed, since a trial's state outlives the erasure of its rows.
            String group = median.length == 0 || Double.isNaN(value.number())
                    ? Integer.toString(value.label().hashCode())
                    : value.number() < median[0] ? "low" : "high";
            double weight = Math.min(LARGEST_WEIGHT, 1 / propensity.applyAsDouble(row));
            double[] own = cells.computeIfAbsent(new Cell(log.pair()[row], group), key -> new double[3]);
            double count = (double) log.weight(row);
            own[0] += count;
            own[1] += count * weight;
            own[2] += count * weight * weight;
        }
        int[] state = log.space().stateOfPairs();
        Map<String, String> groupOf = new TreeMap<>();
        cells.forEach((cell, own) -> {
            String group = Labels.join(name, cell.value(), log.space().states().get(state[cell.pair()]));
            String key = WEIGHTS + Labels.join(group, log.space().actionName(cell.pair()));
            if (add(ROWS + group, own[0]) && add(key, own[1], own[2])) {
                groupOf.put(key, ROWS + group);
            }
        });
        groupOf.forEach((key, group) -> {
            double[] weights = requireNonNull(sums.get(key));
            double rows = requireNonNull(sums.get(group))[0];
            double squares = weights[1] - 2 * weights[0] + rows;
            mostErrors = Math.max(mostErrors, squares > 0 ? (weights[0] - rows) / Math.sqrt(squares) : 0);
            if (isTooHigh(weights[0] - rows, squares)) {
                finding = LoggerScan.finding(new SplitScan.Evidence(name, false), true);
            }
        });
    }

    /**
     * Adds the bets on actions that come too seldom. An action comes too seldom exactly if all others together come too
     * often.
     */
    private void addShortfalls(Log log, double[] table) {
        Space space = log.space();
        long[] visits = log.visits();
        for (int x : space.actingStates().toArray()) {
            double rows =
                    (double) Arrays.stream(visits, space.from(x), space.to(x)).sum();
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                double odds = table[pair] / (1 - table[pair]);
                double taken = (double) visits[pair];
                String key = SELDOM + Labels.join(space.states().get(x), space.actionName(pair));
                if (rows > 0
                        && table[pair] > 0
                        && table[pair] < 0.5
                        && add(key, (rows - taken) * odds - taken, (rows - taken) * odds * odds + taken)
                        && isTooHigh(requireNonNull(sums.get(key))[0], requireNonNull(sums.get(key))[1])) {
                    finding = new PremiseFinding(
                            FindingCode.SAMPLE_RATIO_MISMATCH,
                            "Over all the batches, %s is logged less often than its propensity says, so it seems to have lost rows."
                                    .formatted(space.describe(pair)),
                            "Find the missing rows. If only the stated split is wrong, correct it.");
                }
            }
        }
    }

    /** Returns false if there is no room for a new sum. */
    private boolean add(String key, double... terms) {
        double[] own =
                sums.size() < MOST_SUMS ? sums.computeIfAbsent(key, fresh -> new double[terms.length]) : sums.get(key);
        for (int i = 0; own != null && i < terms.length; i++) {
            own[i] += terms[i];
        }
        return own != null;
    }

    private boolean isTooHigh(double excess, double squares) {
        return ShareTests.isTooHigh(excess, squares, FalseAlarms.OF_GROUPS / sums.size());
    }
}
