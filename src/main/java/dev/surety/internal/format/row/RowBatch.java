package dev.surety.internal.format.row;

import dev.surety.table.BadTableException;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.chars.CharArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;

/** Some rows side by side, with what is worked out from each cell's text alone. A parser writes straight into it. */
final class RowBatch implements CellSink {
    private static final int MOST_ROWS = 1 << 12;
    private static final int MOST_CHARS = 1 << 17;
    private static final int MOST_CELLS = 1 << 15;

    final long[] lines = new long[MOST_ROWS];
    final int[] firstCell = new int[MOST_ROWS + 1];
    char[] text = new char[MOST_CHARS];
    int[] edge = new int[MOST_CELLS + 1];
    long[] hashes = new long[MOST_CELLS];
    long[] keys = new long[MOST_CELLS];
    int rows;

    private final int mostCells;

    /** The number of all cells, with those of the row that is being written. */
    private int cells;

    RowBatch(int mostCells) {
        this.mostCells = mostCells;
    }

    boolean isFull() {
        return rows == MOST_ROWS || firstCell[rows] >= MOST_CELLS || edge[firstCell[rows]] >= MOST_CHARS;
    }

    @Override
    public void begin(long line) {
        lines[rows] = line;
        cells = firstCell[rows];
    }

    @Override
    public int size() {
        return cells - firstCell[rows];
    }

    @Override
    public long line() {
        return lines[rows];
    }

    void endRow() {
        firstCell[++rows] = cells;
    }

    /**
     * Appends a cell. One pass copies and hashes the cell, since the end of each loop is a branch that the processor
     * cannot foresee.
     */
    @Override
    public void add(char[] source, int from, int length) {
        int to = from + length;
        if (length > 0 && (Row.isSpace(source[from]) || Row.isSpace(source[to - 1]))) {
            addTrimmed(source, from, to);
            return;
        }
        int at = edge[cells];
        if (at + to - from > MOST_CHARS || cells >= MOST_CELLS || size() >= mostCells) {
            grow(at + to - from);
        }
        char[] own = text;
        long hash = 0;

        long key = 1;
        int seen = 0;
        boolean fraction = false;
        for (int i = from; i < to; i++) {
            char c = source[i];
            own[at++] = c;
            fraction |= c == '.';
            hash = (hash + c) * Row.MULTIPLIER;

            key = key << 7 | c;
            seen |= c;
        }
        // This is Row.hash, which differs only for a cell that ends in the zeros of a fraction.
        hashes[cells] = fraction && (own[at - 1] == '0' || own[at - 1] == '.')
                ? Row.hash(source, from, to)
                : HashCommon.murmurHash3(hash);
        keys[cells] = seen < 0x80 && to - from <= 9 ? key : Row.NO_KEY;
        edge[++cells] = at;
    }

    private void addTrimmed(char[] source, int first, int last) {
        int from = first;
        int to = last;
        while (from < to && Row.isSpace(source[from])) {
            from++;
        }
        while (to > from && Row.isSpace(source[to - 1])) {
            to--;
        }
        add(source, from, to - from);
    }

    private void grow(int end) {
        if (size() >= mostCells) {
            throw BadTableException.pastLimit("columns", mostCells, "columns");
        } else if (end - edge[firstCell[rows]] > Row.MOST_CHARS) {
            throw Row.tooLong(line());
        }
        text = CharArrays.grow(text, end);
        edge = IntArrays.grow(edge, cells + 2);
        hashes = LongArrays.grow(hashes, cells + 1);
        keys = LongArrays.grow(keys, cells + 1);
    }
}
