package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.TimeBlocks;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.message.Message;
import dev.surety.internal.search.ShareTests;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMaps;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a log's propensity column shows by itself. */
final class LoggedPropensities {

    /** Probabilities that were rounded to two places can pass 1 by about so much together. */
    private static final double ROUNDED_SUM = 0.02;

    private static final int BLOCKS = 8;
    private static final int RECENT_BITS = 13;
    private static final double LARGEST_WEIGHT = 1e4;
    private static final int BYTES_PER_PAIR = 48;
    private static final int PAIRS_PER_CLAIM = 1024;

    private LoggedPropensities() {}

    /** Returns whether one action has several propensities in one state, so that the logger read more than the state. */
    static boolean vary(RawLog raw, int[] rows) {
        return raw.hasPropensities() && byPair(raw, rows).isEmpty();
    }

    /** Returns whether some state's actions have other shares than their one propensity each gives them. */
    static boolean mismatch(RawLog raw, int[] rows, double falseAlarm) {
        Long2DoubleMap stated = byPair(raw, rows);
        Long2DoubleOpenHashMap counts = new Long2DoubleOpenHashMap();
        Arrays.stream(rows)
                .forEach(row ->
                        counts.addTo(Space.key(raw.state.get(row), raw.action.get(row)), (double) raw.weight(row)));
        Collection<List<Long>> states = stated.keySet()
                .longStream()
                .boxed()
                .collect(Collectors.groupingBy(pair -> pair >>> Integer.SIZE))
                .values();
        return states.stream()
                .anyMatch(pairs -> ShareTests.mismatch(
                                pairs.stream()
                                        .mapToDouble(pair -> counts.get((long) pair))
                                        .toArray(),
                                pairs.stream()
                                        .mapToDouble(pair -> stated.get((long) pair))
                                        .toArray(),
                                falseAlarm / states.size())
                        .isPresent());
    }

    /**
     * Returns whether an action comes more often than its propensities say in a half, a quarter or an eighth of the period.
     *
     * @param timeOfRow is not finite for a row that is to be passed over
     */
    static boolean failSomeTime(RawLog raw, int[] all, IntToDoubleFunction timeOfRow, double falseAlarm) {
        int[] rows = Arrays.stream(all)
                .filter(row -> raw.action.get(row) >= 0 && Double.isFinite(timeOfRow.applyAsDouble(row)))
                .toArray();
        if (rows.length == 0) {
            return false;
        }
        TimeBlocks blocks = TimeBlocks.of(Arrays.stream(rows).mapToDouble(timeOfRow), BLOCKS);
        double[] counts = new double[BLOCKS];
        Map<Integer, double[][]> weights = new HashMap<>();
        for (int row : rows) {
            int block = blocks.of(timeOfRow.applyAsDouble(row));
            double weight = Math.min(LARGEST_WEIGHT, 1 / raw.propensity.get(row));
            double[][] own = weights.computeIfAbsent(raw.action.get(row), action -> new double[2][BLOCKS]);
            counts[block] += (double) raw.weight(row);
            own[0][block] += (double) raw.weight(row) * weight;
            own[1][block] += (double) raw.weight(row) * weight * weight;
        }
        double[] size = TimeBlocks.tree(counts);
        return weights.values().stream().anyMatch(own -> {
            double[] sums = TimeBlocks.tree(own[0]);
            double[] squares = TimeBlocks.tree(own[1]);
            return IntStream.range(2, size.length)
                    .anyMatch(i -> ShareTests.isTooHigh(
                            sums[i] - size[i],
                            squares[i] - 2 * sums[i] + size[i],
                            falseAlarm / size.length / weights.size()));
        });
    }

    /** Warns of a column that holds one arm's chance on the rows of both, as many A/B tools export it. */
    static void warnIfImpossible(RawLog raw, int[] rows, Labels actions) {
        Long2DoubleMap byPair = raw.hasPropensities() ? byPair(raw, rows) : Long2DoubleMaps.EMPTY_MAP;
        Int2DoubleOpenHashMap sums = new Int2DoubleOpenHashMap();
        byPair.long2DoubleEntrySet()
                .forEach(pair -> sums.addTo((int) (pair.getLongKey() >>> Integer.SIZE), pair.getDoubleValue()));
        double largest = sums.values().doubleStream().max().orElse(0);
        // A column of ones is a placeholder, which has a warning of its own.
        if (byPair.values().doubleStream().allMatch(propensity -> propensity == 1)) {
            return;
        }
        double propensity = raw.propensity.get(rows[0]);
        if (actions.size() == 2
                && byPair.size() == 2 * sums.size()
                && byPair.values().doubleStream().allMatch(other -> other == propensity)) {
            warnOfOneChance(raw, rows, actions, largest > 1 + ROUNDED_SUM);
        } else if (largest > 1 + ROUNDED_SUM) {
            raw.table
                    .findings()
                    .warn(
                            "impossible",
                            () ->
                                    "In one state, the propensities of the actions sum to %s, which is more than 1. Each row must hold the chance of the action that it took."
                                            .formatted(Figures.brief(largest)));
        }
    }

    /**
     * Warns if the propensity column seems to give one arm's chance on the rows of both arms. Two arms can both have a
     * chance below a half if a third was left out, but then they are about equally common.
     */
    private static void warnOfOneChance(RawLog raw, int[] rows, Labels actions, boolean tooLarge) {
        double propensity = raw.propensity.get(rows[0]);
        double share = Arrays.stream(rows)
                        .filter(row -> raw.action.get(row) == 0)
                        .mapToDouble(raw::weight)
                        .sum()
                / Arrays.stream(rows).mapToDouble(raw::weight).sum();
        if (!tooLarge && (propensity > 0.5 - ROUNDED_SUM || Math.min(share, 1 - share) > (propensity + 0.5) / 2)) {
            return;
        }
        Table table = raw.table;
        String arm = actions.get((share > 0.5) == (propensity > 0.5) ? 0 : 1);
        String column = Expression.column(table.nameOf(table.cell(LogColumns.PROPENSITY)));
        String mended = "own_chance:case when %s = %s then %s else 1 - %s end"
                .formatted(
                        Expression.column(table.nameOf(table.cells(LogColumns.ACTION)[0])),
                        Expression.text(arm),
                        column,
                        column);
        table.findings()
                .advise(
                        "impossible",
                        () -> Message.of(
                                "Two arms cannot both have the propensity %s%s. A propensity is the chance of the action that the row took. If the column holds the chance of %s, upload the log with %s%s.",
                                Figures.full(propensity),
                                tooLarge ? "" : " and be logged so unevenly",
                                Findings.quote(arm),
                                Message.parameter("compute", mended),
                                new Message.UploadParameter("propensity", "own_chance", true)));
    }

    /** Returns the one propensity of each state and action, or nothing at all if any has several. */
    private static Long2DoubleMap byPair(RawLog raw, int[] rows) {
        Long2DoubleOpenHashMap byPair = new Long2DoubleOpenHashMap();
        // Most logs have few pairs, and a row that repeats one is known without the map.
        long[] recentPairs = new long[1 << RECENT_BITS];
        double[] recentPropensities = new double[recentPairs.length];
        for (int row : rows) {
            double propensity = raw.propensity.get(row);
            long pair = Space.key(raw.state.get(row), raw.action.get(row));
            int slot = (raw.state.get(row) * 8 + raw.action.get(row)) & (recentPairs.length - 1);
            if (recentPairs[slot] == pair && recentPropensities[slot] == propensity) {
                continue;
            }
            recentPairs[slot] = pair;
            recentPropensities[slot] = propensity;
            double first = byPair.putIfAbsent(pair, propensity);
            if (first == 0 && byPair.size() % PAIRS_PER_CLAIM == 0) {
                raw.table.claim((long) BYTES_PER_PAIR * PAIRS_PER_CLAIM);
            } else if (first != 0 && Math.abs(propensity - first) > LoggerKnowledge.ROUNDING * first) {
                return Long2DoubleMaps.EMPTY_MAP;
            }
        }
        return byPair;
    }
}
