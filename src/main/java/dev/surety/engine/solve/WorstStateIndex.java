package dev.surety.engine.solve;

import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;

/**
 * Signed values as nature sees them during one sweep.
 *
 * @param worst the states of least value, least first: enough of them that one is unlisted in any row that needs it
 */
record WorstStateIndex(double[] values, int[] worst) {

    static WorstStateIndex of(double[] values, int depth) {
        IntComparator byValue =
                (a, b) -> values[a] == values[b] ? Integer.compare(a, b) : values[a] < values[b] ? -1 : 1;
        IntHeapPriorityQueue kept = new IntHeapPriorityQueue(depth + 1, byValue.reversed());
        double bar = Double.POSITIVE_INFINITY;
        for (int x = 0; x < values.length; x++) {
            if (values[x] < bar) {
                kept.enqueue(x);
                if (kept.size() > depth) {
                    kept.dequeueInt();
                    bar = values[kept.firstInt()];
                }
            }
        }
        int[] worst = new int[kept.size()];
        for (int i = worst.length - 1; i >= 0; i--) {
            worst[i] = kept.dequeueInt();
        }
        return new WorstStateIndex(values, worst);
    }
}
