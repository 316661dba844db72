package dev.surety.internal.search;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.TimeBlocks;
import dev.surety.table.Value;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Looks for an action that comes too often among the rows that share a feature's value, a state or a block of time.
 *
 * <p>For an action a, the weight {@code w = 1[A = a]/μ} has a mean of at most 1 in any group that was known before the
 * action. So {@code exp(λ·Σ(w - 1) + (λ + ln(1 - λ))·Σ(w - 1)²)} has a mean of at most 1 (Fan, Grama and Liu 2015), and so
 * has its average over the actions. The average over the groups sees one bad group. Their product sees many that are each
 * a little off, as users who keep their arm are.
 */
final class SplitScan {
    private static final double[] STAKES = {0.5, 0.25, 0.1, 0.04, 0.015, 0.005};
    private static final int MOST_ACTIONS = 8;
    private static final int MOST_GROUPS = 100_000;

    /** A number is cut into so many ranges, each with about as many rows. */
    private static final int[] RANGES = {2, 8, 64};

    private static final int ROWS_FOR_RANGES = 4096;

    /** One larger weight would drown the evidence of all others. Lowering one is always sound. */
    private static final double LARGEST_WEIGHT = 1e4;

    /** Groups look like the units of a test if there are so many, and this share of their rows keeps one action. */
    private static final int FEWEST_UNITS = 8;

    private static final double KEPT = 0.9;

    private final Log log;
    private final int[] rows;
    private final int[] state;
    private final int[] actions;
    private final double[] weights;

    /** This array gives, for each of the actions, the states in which its weight has the mean 1. */
    private final BitSet[] offered;

    /**
     * Names the column within whose groups the split is off.
     *
     * @param units whether the groups look like the units that were randomised
     */
    record Evidence(String column, boolean units) {}

    /**
     * Prepares the scan of the actions' shares within groups of rows.
     *
     * @param propensity of each row's action
     * @param stated false if those are the log's own frequencies, which are 0 where a state never shows an action
     * @param change for each pair, the candidate's probability less the baseline's. The actions that it moves most are
     *     tested
     */
    SplitScan(ScannedRows scanned, IntToDoubleFunction propensity, boolean stated, IntToDoubleFunction change) {
        this.log = scanned.log();
        this.rows = scanned.sample();
        this.state = log.space().stateOfPairs();
        this.actions = mostMoved(log, change);
        this.weights = Arrays.stream(rows)
                .mapToDouble(row -> Math.min(LARGEST_WEIGHT, 1 / propensity.applyAsDouble(row)))
                .toArray();
        long[] visits = log.visits();
        this.offered = Arrays.stream(actions)
                .mapToObj(action -> IntStream.range(0, visits.length)
                        .filter(pair ->
                                stated || (visits[pair] > 0 && log.space().action()[pair] == action))
                        .map(pair -> state[pair])
                        .collect(BitSet::new, BitSet::set, BitSet::or))
                .toArray(BitSet[]::new);
    }

    private static int[] mostMoved(Log log, IntToDoubleFunction change) {
        Space space = log.space();
        long[] visits = log.visits();
        double[] moved = new double[space.actions().size()];
        for (int x : space.actingStates().toArray()) {
            long rows = Arrays.stream(visits, space.from(x), space.to(x)).sum();
            IntStream.range(space.from(x), space.to(x))
                    .forEach(pair ->
                            moved[space.action()[pair]] += (double) rows * Math.abs(change.applyAsDouble(pair)));
        }
        // The sort is stable, so the commonest come first among those that neither policy moves.
        int[] actions = log.commonActions(moved.length);
        IntArrays.mergeSort(actions, (a, b) -> Double.compare(moved[b], moved[a]));
        long count = Math.max(
                2,
                Math.min(
                        MOST_ACTIONS,
                        Arrays.stream(actions)
                                        .filter(action -> moved[action] > 0)
                                        .count()
                                + 1));
        return Arrays.stream(actions).limit(count).toArray();
    }

    /** Returns the first column whose groups contradict the propensities. */
    Optional<Evidence> inAny(Map<String, IntFunction<Value>> columns, double falseAlarm) {
        return columns.entrySet().stream()
                .flatMap(column -> {
                    List<int[]> groupings = groupings(column.getValue());
                    double goal = Math.log(2.0 * STAKES.length * groupings.size() * columns.size() / falseAlarm);
                    return groupings.stream()
                            .filter(groups -> evidence(groups) >= goal)
                            .limit(1)
                            .map(groups -> new Evidence(column.getKey(), areUnits(groupings.get(0))));
                })
                .findFirst();
    }

    /** Returns each position's group: by the value itself where values repeat, and by ranges where there are many numbers. */
    private List<int[]> groupings(IntFunction<Value> column) {
        Object2IntMap<Value> numbers = new Object2IntOpenHashMap<>();
        double[] amounts = new double[rows.length];
        int[] byValue = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            Value value = column.apply(rows[i]);
            amounts[i] = value.number();
            byValue[i] = numbers.size() < MOST_GROUPS
                    ? numbers.computeIfAbsent(value, key -> numbers.size())
                    : numbers.getOrDefault(value, -1);
        }
        List<int[]> groupings = new ArrayList<>(List.of(byValue));
        double[] some = IntStream.range(0, rows.length)
                .filter(i -> i % (rows.length / ROWS_FOR_RANGES + 1) == 0)
                .mapToDouble(i -> amounts[i])
                .filter(amount -> !Double.isNaN(amount))
                .toArray();
        for (int count : RANGES) {
            if (some.length > 0 && numbers.size() > 2 * count) {
                TimeBlocks ranges = TimeBlocks.of(Arrays.stream(some), count);
                groupings.add(Arrays.stream(amounts)
                        .mapToInt(amount -> Double.isNaN(amount) ? count : ranges.of(amount))
                        .toArray());
            }
        }
        // Shares that are off in opposite ways in two states would cancel.
        if (Arrays.stream(rows).anyMatch(row -> state[log.pair()[row]] != state[log.pair()[rows[0]]])) {
            List.copyOf(groupings).forEach(groups -> groupings.add(withinStates(groups)));
        }
        return groupings;
    }

    private int[] withinStates(int[] groups) {
        Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
        int[] crossed = new int[groups.length];
        for (int i = 0; i < groups.length; i++) {
            long key = Space.key(state[log.pair()[rows[i]]], groups[i] + 1);
            crossed[i] = numbers.size() < MOST_GROUPS
                    ? numbers.computeIfAbsent(key, (long fresh) -> numbers.size())
                    : numbers.getOrDefault(key, -1);
        }
        return crossed;
    }

    /** Returns the logarithm of the best bet's wealth. */
    private double evidence(int[] groups) {
        int count = Arrays.stream(groups).max().orElse(-1) + 1;
        double[][] sums = new double[actions.length][count];
        double[][] squares = new double[actions.length][count];
        for (int a = 0; a < actions.length; a++) {
            for (int i = 0; i < rows.length; i++) {
                int pair = log.pair()[rows[i]];
                if (groups[i] >= 0 && offered[a].get(state[pair])) {
                    double excess = (log.space().action()[pair] == actions[a] ? weights[i] : 0) - 1;
                    sums[a][groups[i]] += excess;
                    squares[a][groups[i]] += excess * excess;
                }
            }
        }
        double best = Double.NEGATIVE_INFINITY;
        for (double stake : STAKES) {
            double cost = stake + Math.log1p(-stake);
            double product = 0;
            for (int group = 0; group < count; group++) {
                double wealth = 0;
                for (int a = 0; a < actions.length; a++) {
                    wealth += Math.exp(stake * sums[a][group] + cost * squares[a][group]) / actions.length;
                }
                double own = Math.log(wealth + Double.MIN_NORMAL);
                product += own;
                best = Math.max(best, own - Math.log(count));
            }
            best = Math.max(best, product);
        }
        return best;
    }

    private boolean areUnits(int[] groups) {
        int count = Arrays.stream(groups).max().orElse(-1) + 1;
        int[] size = new int[count];
        int[] action = new int[count];
        BitSet mixed = new BitSet();
        IntStream.range(0, rows.length).filter(i -> groups[i] >= 0).forEach(i -> {
            int own = log.space().action()[log.pair()[rows[i]]];
            if (size[groups[i]]++ > 0 && action[groups[i]] != own) {
                mixed.set(groups[i]);
            }
            action[groups[i]] = own;
        });
        int[] repeated =
                IntStream.range(0, count).filter(group -> size[group] > 1).toArray();
        return repeated.length >= FEWEST_UNITS
                && Arrays.stream(repeated)
                                .filter(group -> !mixed.get(group))
                                .map(group -> size[group])
                                .sum()
                        >= KEPT
                                * Arrays.stream(repeated)
                                        .map(group -> size[group])
                                        .sum();
    }
}
