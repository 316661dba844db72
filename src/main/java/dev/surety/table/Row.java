package dev.surety.table;

import dev.surety.engine.mdp.Figures;
import it.unimi.dsi.fastutil.chars.CharArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.stream.IntStream;

/** One row's cells, trimmed, in a buffer that is reused so that reading allocates nothing. */
final class Row {

    /** No real row is this long, and the limit keeps one row from filling the heap. */
    static final int MOST_CHARS = 4 << 20;

    private final int mostCells;
    private char[] text = new char[256];
    private int[] edge = new int[32];
    private int size;
    private long line;

    Row(int mostCells) {
        this.mostCells = mostCells;
    }

    static BadTableException tooLong(long line) {
        return BadTableException.at(
                line,
                null,
                "The row is longer than " + Figures.count(MOST_CHARS)
                        + " characters. If it should not be, see where it ends.");
    }

    void begin(long number) {
        line = number;
        size = 0;
    }

    void add(String cell) {
        add(cell.toCharArray(), 0, cell.length());
    }

    void add(char[] source, int offset, int length) {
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
    void pad(int cells) {
        while (size < cells) {
            add(text, 0, 0);
        }
    }

    long line() {
        return line;
    }

    int size() {
        return size;
    }

    char[] text() {
        return text;
    }

    int from(int cell) {
        return edge[cell];
    }

    int to(int cell) {
        return edge[cell + 1];
    }

    /** Whether every cell from the given one on is empty. */
    boolean isBlankFrom(int cell) {
        return edge[cell] == edge[size];
    }

    String get(int cell) {
        return new String(text, from(cell), to(cell) - from(cell));
    }

    List<String> cells() {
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
    }

    private static boolean isSpace(char c) {
        if (c > ' ' && c < 0x85) {
            return false;
        }
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B' || c == '\u001A';
    }

    /** Drops all cells but the first so many. */
    void keep(int cells) {
        size = cells;
    }
}
