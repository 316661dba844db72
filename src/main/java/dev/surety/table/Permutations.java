package dev.surety.table;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Orders of rows, as arrays of row numbers. */
public final class Permutations {

    private Permutations() {}

    /** Returns the rows' order by a stable sort, which costs one pass on rows that are already in order. */
    public static int[] sorted(int size, IntComparator comparator) {
        int[] order = IntStream.range(0, size).toArray();
        if (IntStream.range(1, size).anyMatch(row -> comparator.compare(row - 1, row) > 0)) {
            IntArrays.mergeSort(order, comparator);
        }
        return order;
    }

    /**
     * Returns the rows' order by a stable counting sort on a key below the given bound, and then a stable sort within
     * each key.
     */
    public static int[] grouped(Ints keys, int bound, IntComparator within) {
        int[] end = new int[bound + 1];
        for (int row = 0; row < keys.size(); row++) {
            end[keys.get(row) + 1]++;
        }
        Arrays.parallelPrefix(end, Integer::sum);
        int[] order = new int[keys.size()];
        for (int row = 0; row < keys.size(); row++) {
            order[end[keys.get(row)]++] = row;
        }
        for (int key = 0; key < bound; key++) {
            int from = key == 0 ? 0 : end[key - 1];
            for (int i = from + 1; i < end[key]; i++) {
                if (within.compare(order[i - 1], order[i]) > 0) {
                    int[] group = Arrays.copyOfRange(order, from, end[key]);
                    IntArrays.mergeSort(group, within);
                    System.arraycopy(group, 0, order, from, group.length);
                    break;
                }
            }
        }
        return order;
    }

    /** Returns each number's position in the order. */
    public static int[] inverse(int[] order, int size) {
        int[] position = new int[size];
        for (int i = 0; i < order.length; i++) {
            position[order[i]] = i;
        }
        return position;
    }
}
