package dev.surety.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** The line on which each row began, kept as the few places where lines and rows fall out of step. */
final class LineNumberIndex {

    private final IntArrayList rows = new IntArrayList();
    private final LongArrayList offsets = new LongArrayList();
    private long offset = -1;
    private int size;

    void add(long line) {
        if (line - size != offset || size == 0) {
            offset = line - size;
            rows.add(size);
            offsets.add(offset);
        }
        size++;
    }

    long get(int row) {
        int found = Arrays.binarySearch(rows.elements(), 0, rows.size(), row);
        return row + offsets.getLong(found >= 0 ? found : -found - 2);
    }

    int size() {
        return size;
    }
}
