package dev.surety.dataset;

import java.util.BitSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A raw log's decisions in order.
 *
 * @param starts the positions that begin an episode
 * @param episodeName by the episode's position; null for rows that have no order
 */
record Arrangement(int[] order, BitSet starts, @Nullable IntFunction<String> episodeName) {

    static Arrangement numbered(int[] order, BitSet starts) {
        return new Arrangement(order, starts, Integer::toString);
    }

    static Arrangement unordered(int[] order) {
        return new Arrangement(order, new BitSet(), null);
    }
}
