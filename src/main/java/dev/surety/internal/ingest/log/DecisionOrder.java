package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Log;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A raw log's decisions in order.
 *
 * @param starts the positions that begin an episode
 * @param episodeName by the episode's position; null for rows that have no order
 */
record DecisionOrder(int[] order, BitSet starts, @Nullable IntFunction<String> episodeName) {

    static DecisionOrder numbered(int[] order, BitSet starts) {
        return new DecisionOrder(order, starts, Integer::toString);
    }

    static DecisionOrder unordered(int[] order) {
        return new DecisionOrder(order, new BitSet(), null);
    }

    /** Returns each episode's first decision alone. */
    DecisionOrder firsts() {
        if (!isOrdered()) {
            return this;
        }
        BitSet all = new BitSet();
        all.set(0, starts.cardinality());
        return new DecisionOrder(
                starts.stream().map(position -> order[position]).toArray(), all, episodeName);
    }

    /** Returns an outcome that is, on each episode's first row, the sum of its known values over the episode. */
    IntToDoubleFunction summed(RawLog raw, IntToDoubleFunction outcome) {
        raw.table.claim((long) Double.BYTES * raw.rows());
        double[] totals = new double[raw.rows()];
        for (int position = 0, first = 0; position < order.length; position++) {
            first = isFirst(position) ? order[position] : first;
            double value = outcome.applyAsDouble(order[position]);
            totals[first] += Double.isNaN(value) ? 0 : value;
        }
        return row -> totals[row];
    }

    boolean isOrdered() {
        return episodeName != null;
    }

    /** Returns whether every decision ends its episode for good. */
    boolean isOneStep(RawLog raw) {
        return Arrays.stream(order).allMatch(row -> raw.next.get(row) == Log.END);
    }

    /** Returns whether the row at a position depends on none before it: it begins an episode, or the rows have no order. */
    boolean isFirst(int position) {
        return !isOrdered() || starts.get(position);
    }
}
