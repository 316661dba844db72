package dev.surety.internal.format.row;

import dev.surety.engine.mdp.Figures;
import dev.surety.table.BadTableException;
import dev.surety.table.Cells;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.chars.CharArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One row's cells, trimmed, in a buffer that is reused so that reading allocates nothing. */
public final class Row implements CellSink {

    /** No real row is this long, and the limit keeps one row from filling the heap. */
    public static final int MOST_CHARS = 4 << 20;

    /** The hash multiplier is odd, with well-spread bits: 2^64 over the golden ratio. */
    public static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    public static final long NO_KEY = 0;

    private final int mostCells;
    private char[] text = new char[256];
    private int[] edge = new int[32];
    private int size;
    private long line;

    /** The batch is set while the row only shows a batch's cells, from the first one on. */
    private @Nullable RowBatch batch;

    // The batch's arrays. Reading them through the batch would touch memory beside that which the parser's thread
    // writes.
    private long[] hashes = {};
    private long[] keys = {};
    private long[] lines = {};
    private int[] firstCells = {};

    private int first;
    private char[] ownText = text;
    private int[] ownEdge = edge;

    public Row(int mostCells) {
        this.mostCells = mostCells;
    }

    public static BadTableException tooLong(long line) {
        return BadTableException.at(
                line,
                null,
                "The row is longer than " + Figures.count(MOST_CHARS)
                        + " characters. If it should not be, see where it ends.");
    }

    @Override
    public void begin(long number) {
        if (batch != null) {
            batch = null;
            first = 0;
            text = ownText;
            edge = ownEdge;
        }
        line = number;
        size = 0;
    }

    void show(RowBatch rows, int row) {
        if (batch != rows || row == 0) {
            batch = rows;
            text = rows.text;
            edge = rows.edge;
            hashes = rows.hashes;
            keys = rows.keys;
            firstCells = rows.firstCell;
            lines = rows.lines;
        }
        first = firstCells[row];
        size = firstCells[row + 1] - first;
        line = lines[row];
    }

    /** Returns the hash of a cell's text, as {@link Cells#hash} defines it. */
    public long hash(int cell) {
        return batch != null ? hashes[first + cell] : hash(text, from(cell), to(cell));
    }

    public static long hash(char[] text, int from, int to) {
        long hash = 0;
        long trimmed = 0;
        boolean fraction = false;
        for (int i = from; i < to; i++) {
            char c = text[i];
            fraction |= c == '.';
            hash = (hash + c) * MULTIPLIER;
            trimmed = fraction && (c == '0' || c == '.') ? trimmed : hash;
        }
        return HashCommon.murmurHash3(trimmed);
    }

    /** Returns a number that only this text has, where one is at hand. */
    public long key(int cell) {
        return batch != null ? keys[first + cell] : NO_KEY;
    }

    public void add(String cell) {
        add(cell.toCharArray(), 0, cell.length());
    }

    @Override
    public void add(char[] source, int offset, int length) {
        if (batch != null) {
            copyShown(batch);
        }
        int from = offset;
        int to = offset + length;
        while (from < to && isSpace(source[from])) {
            from++;
        }
        while (to > from && isSpace(source[to - 1])) {
            to--;
        }
        int end = edge[size] + to - from;
        if (end > text.length || size + 2 > edge.length || size >= mostCells) {
            grow(end);
        }
        // Cells are short, and a call to arraycopy costs more than this.
        for (int i = from, at = edge[size]; i < to; i++) {
            text[at++] = source[i];
        }
        edge[++size] = end;
    }

    /** Adds blank cells up to the given size. */
    public void pad(int cells) {
        while (size < cells) {
            add(text, 0, 0);
        }
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public int size() {
        return size;
    }

    public char[] text() {
        return text;
    }

    public int from(int cell) {
        return edge[first + cell];
    }

    public int to(int cell) {
        return edge[first + cell + 1];
    }

    /** Returns whether every cell from the given one on is empty. */
    public boolean isBlankFrom(int cell) {
        return edge[first + cell] == edge[first + size];
    }

    public String get(int cell) {
        return new String(text, from(cell), to(cell) - from(cell));
    }

    public List<String> cells() {
        return IntStream.range(0, size).mapToObj(this::get).toList();
    }

    private void grow(int end) {
        if (size >= mostCells) {
            throw BadTableException.pastLimit("columns", mostCells, "columns");
        }
        if (end > MOST_CHARS) {
            throw tooLong(line);
        }
        text = CharArrays.grow(text, end);
        edge = IntArrays.grow(edge, size + 2);
        ownText = text;
        ownEdge = edge;
    }

    private void copyShown(RowBatch rows) {
        int from = first;
        int to = first + size;
        begin(line);
        for (int cell = from; cell < to; cell++) {
            add(rows.text, rows.edge[cell], rows.edge[cell + 1] - rows.edge[cell]);
        }
    }

    static boolean isSpace(char c) {
        if (c > ' ' && c < 0x85) {
            return false;
        }
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B' || c == '\u001A';
    }

    /** Drops all cells but the first so many. */
    public void keep(int cells) {
        size = cells;
    }
}
