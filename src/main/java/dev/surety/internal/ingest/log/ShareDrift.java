package dev.surety.internal.ingest.log;

import dev.surety.table.Permutations;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Tests whether the actions' shares change over time within strata, such as the states. It never reads a reward.
 *
 * <p>Under a steady logger, a stratum's decisions in a block of time are a sample without replacement. The number of them that took an action is then
 * hypergeometric, which is a sum of independent flags, so Bernstein's inequality holds for it with its exact variance. A union over the blocks,
 * both signs and the actions bounds the chance of a false alarm. An episode's rows may share their action, so there the variance is raised by the design effect.
 */
final class ShareDrift {

    /** Blocks from a half to a 64th of the decisions are tried. */
    private static final int LEVELS = 6;

    private static final int BLOCKS = 1 << LEVELS;

    /** Only the commonest actions are tested. A change that misses them all moves little traffic. */
    private static final int ACTIONS = 8;

    private final RawLog raw;
    private final int[] rows;
    private final int[] episode;
    private final int[] block;
    private final double decisions;

    /**
     * Prepares the test of the actions' shares over time.
     *
     * @param timeOfRow is not finite for a row that is to be left out
     */
    ShareDrift(RawLog raw, DecisionOrder arrangement, IntToDoubleFunction timeOfRow) {
        this.raw = raw;
        IntArrayList kept = new IntArrayList();
        IntArrayList episodes = new IntArrayList();
        for (int position = 0, start = 0; position < arrangement.order().length; position++) {
            start = arrangement.isFirst(position) ? position : start;
            if (Double.isFinite(timeOfRow.applyAsDouble(arrangement.order()[position]))) {
                kept.add(arrangement.order()[position]);
                episodes.add(start);
            }
        }
        this.rows = kept.toIntArray();
        this.episode = episodes.toIntArray();
        this.decisions = Arrays.stream(rows).mapToDouble(raw::weight).sum();
        this.block = blocks(Arrays.stream(rows).mapToDouble(timeOfRow).toArray());
    }

    /**
     * Returns whether a change is seen, which under a steady logger happens with at most the given chance.
     *
     * @param leastCorrelation how closely an action must go with a block of time, at the least, for that to count
     */
    boolean isSeen(IntToLongFunction stratumOfRow, double falseAlarm, double leastCorrelation) {
        Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
        int[] stratum = Arrays.stream(rows)
                .map(row -> numbers.computeIfAbsent(stratumOfRow.applyAsLong(row), (long key) -> numbers.size()))
                .toArray();
        int[] actions = commonActions();
        double needed = Math.log(2.0 * (2 * BLOCKS) * actions.length / falseAlarm);
        double[] size = new double[numbers.size()];
        IntStream.range(0, rows.length).forEach(i -> size[stratum[i]] += raw.weight(rows[i]));
        for (int action : actions) {
            double[] share = new double[size.length];
            IntStream.range(0, rows.length)
                    .filter(i -> raw.assigned(rows[i]) == action)
                    .forEach(i -> share[stratum[i]] += raw.weight(rows[i]));
            Arrays.setAll(share, x -> share[x] / size[x]);
            IntToDoubleFunction residual = i -> (raw.assigned(rows[i]) == action ? 1 : 0) - share[stratum[i]];
            for (int shift = 0; shift < LEVELS; shift++) {
                if (strays(residual, variances(stratum, size, share, shift), shift, needed, leastCorrelation)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns the hypergeometric variance of each block, when 2^shift of the finest blocks make one. */
    private double[] variances(int[] stratum, double[] size, double[] share, int shift) {
        Long2DoubleOpenHashMap within = new Long2DoubleOpenHashMap();
        IntStream.range(0, rows.length)
                .forEach(i -> within.addTo((long) stratum[i] * BLOCKS + (block[i] >> shift), raw.weight(rows[i])));
        double[] variance = new double[BLOCKS];
        within.long2DoubleEntrySet().fastForEach(cell -> {
            int x = (int) (cell.getLongKey() / BLOCKS);
            double drawn = cell.getDoubleValue();
            variance[(int) (cell.getLongKey() % BLOCKS)] +=
                    drawn * (size[x] - drawn) / Math.max(1, size[x] - 1) * share[x] * (1 - share[x]);
        });
        return variance;
    }

    /** Returns whether the residuals of any block sum to more than chance allows. */
    private boolean strays(
            IntToDoubleFunction residual, double[] variance, int shift, double needed, double leastCorrelation) {
        double[] sum = new double[BLOCKS];
        double[] ofRows = new double[BLOCKS];
        double[] ofEpisodes = new double[BLOCKS];
        double reach = 1;
        double run = 0;
        for (int i = 0; i < rows.length; i++) {
            int own = block[i] >> shift;
            double each = residual.applyAsDouble(i);
            double weight = raw.weight(rows[i]);
            sum[own] += weight * each;
            ofRows[own] += weight * each * each;
            run += each;
            if (i + 1 == rows.length || episode[i + 1] != episode[i] || block[i + 1] >> shift != own) {
                ofEpisodes[own] += weight * run * run;
                reach = Math.max(reach, Math.abs(run));
                run = 0;
            }
        }
        double overall = Math.max(
                1, Arrays.stream(ofEpisodes).sum() / Arrays.stream(ofRows).sum());
        for (int b = 0; b < BLOCKS; b++) {
            double excess = Math.abs(sum[b]);
            double raised = variance[b] * Math.max(overall, ofEpisodes[b] / ofRows[b]);
            if (variance[b] > 0
                    && excess * excess >= needed * 2 * (raised + reach * excess / 3)
                    && excess >= leastCorrelation * Math.sqrt(variance[b] * decisions)) {
                return true;
            }
        }
        return false;
    }

    /** Cuts the times into blocks of about equally many decisions. Equal times share a block. */
    private int[] blocks(double[] time) {
        int[] byTime = Permutations.sorted(time.length, (a, b) -> Double.compare(time[a], time[b]));
        int[] blocks = new int[time.length];
        double before = 0;
        for (int from = 0, to = 0; from < byTime.length; from = to) {
            double tied = 0;
            for (; to < byTime.length && time[byTime[to]] == time[byTime[from]]; to++) {
                tied += raw.weight(rows[byTime[to]]);
            }
            for (int i = from; i < to; i++) {
                blocks[byTime[i]] = Math.min(BLOCKS - 1, (int) (BLOCKS * (before + tied / 2) / decisions));
            }
            before += tied;
        }
        return blocks;
    }

    /**
     * Returns the commonest actions. Of two actions, the second changes only as the first does, so it needs no test.
     */
    private int[] commonActions() {
        Int2DoubleOpenHashMap taken = new Int2DoubleOpenHashMap();
        Arrays.stream(rows).forEach(row -> taken.addTo(raw.assigned(row), raw.weight(row)));
        return taken.int2DoubleEntrySet().stream()
                .sorted(Comparator.comparingDouble(action -> -action.getDoubleValue()))
                .limit(taken.size() == 2 ? 1 : ACTIONS)
                .mapToInt(Int2DoubleMap.Entry::getIntKey)
                .toArray();
    }
}
