package dev.surety.engine.advice;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Up to about a million rows of a log, spread over all of it, in segments that each lie within one episode. */
final class RowSample {

    /** More would find only effects too small to mislead, and would take longer than the check. */
    private static final int MOST_ROWS = 1_000_000;

    /** A long episode is cut into segments of this many rows, which are nearly independent. */
    private static final int SEGMENT = 64;

    final Log log;
    final int[] rows;
    final int[] steps;

    /** Each position's pair, numbered among those in the sample, and the log's number of each of those. */
    final int[] strata;

    final int[] pairs;

    RowSample(Log log) {
        this.log = log;
        int stride = (log.rows() - 1) / MOST_ROWS + 1;
        IntArrayList kept = new IntArrayList();
        IntArrayList keptSteps = new IntArrayList();
        int segments = 0;
        boolean keeping = false;
        for (int row = 0, step = 0; row < log.rows(); row++, step++) {
            step = log.starts().get(row) ? 0 : step;
            // Hashed, so that the stride cannot fall in with a pattern in the log.
            keeping = step % SEGMENT == 0 ? Math.floorMod(HashCommon.murmurHash3(segments++), stride) == 0 : keeping;
            if (keeping) {
                kept.add(row);
                keptSteps.add(step);
            }
        }
        this.rows = kept.toIntArray();
        this.steps = keptSteps.toIntArray();
        BitSet seen = new BitSet();
        Arrays.stream(rows).forEach(row -> seen.set(log.pair()[row]));
        this.pairs = seen.stream().toArray();
        this.strata = Arrays.stream(rows)
                .map(row -> Arrays.binarySearch(pairs, log.pair()[row]))
                .toArray();
    }

    int size() {
        return rows.length;
    }

    boolean endsSegment(int position) {
        return position + 1 == rows.length || steps[position + 1] % SEGMENT == 0;
    }

    /** Returns a new array of each position's state. */
    int[] states() {
        int[] state = log.space().stateOfPairs();
        return Arrays.stream(strata).map(p -> state[pairs[p]]).toArray();
    }

    int actionAt(int position) {
        return log.space().action()[log.pair()[rows[position]]];
    }

    /**
     * Builds an indicator over the sample's positions.
     *
     * @param defined says whether a position has a mark, and {@code marked} whether that mark is 1
     */
    Indicator indicator(IntPredicate defined, IntPredicate marked) {
        byte[] values = new byte[rows.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = defined.test(i) ? (byte) (marked.test(i) ? 1 : 0) : Indicator.UNDEFINED;
        }
        return new Indicator(values);
    }

    /** Marks each position whose value lies above its pair's mean. */
    Indicator aboveAverage(IntPredicate defined, IntToDoubleFunction value) {
        double[] count = new double[pairs.length];
        double[] mean = new double[pairs.length];
        // A running mean of equal values is exactly that value.
        IntStream.range(0, rows.length)
                .filter(defined)
                .forEach(i -> mean[strata[i]] += (value.applyAsDouble(i) - mean[strata[i]]) / ++count[strata[i]]);
        return indicator(defined, i -> value.applyAsDouble(i) > mean[strata[i]]);
    }

    /** Marks each position whose label, which is not negative, is its pair's commonest. */
    Indicator commonest(IntPredicate defined, IntUnaryOperator label) {
        Long2IntOpenHashMap counts = new Long2IntOpenHashMap();
        int[] most = new int[pairs.length];
        int[] leader = new int[pairs.length];
        IntStream.range(0, rows.length).filter(defined).forEach(i -> {
            int own = label.applyAsInt(i);
            int count = counts.addTo(Space.key(strata[i], own), 1) + 1;
            if (count > most[strata[i]] || (count == most[strata[i]] && own < leader[strata[i]])) {
                most[strata[i]] = count;
                leader[strata[i]] = own;
            }
        });
        return indicator(defined, i -> label.applyAsInt(i) == leader[strata[i]]);
    }

    /** Marks each position as 1, 0 or undefined. Counting marks keeps one huge reward from posing as evidence. */
    record Indicator(byte[] values) {

        static final byte UNDEFINED = -1;

        /** Returns, for each position that is defined, its mark less the share of marks in its group. */
        IntToDoubleFunction residuals(int[] groups) {
            double[] rows = new double[Arrays.stream(groups).max().orElse(0) + 1];
            double[] marked = new double[rows.length];
            for (int i = 0; i < values.length; i++) {
                rows[groups[i]] += values[i] == UNDEFINED ? 0 : 1;
                marked[groups[i]] += Math.max(0, values[i]);
            }
            return i -> values[i] - marked[groups[i]] / rows[groups[i]];
        }

        boolean varies() {
            return ArrayUtils.contains(values, (byte) 0) && ArrayUtils.contains(values, (byte) 1);
        }
    }
}
