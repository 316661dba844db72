package dev.surety.internal.canonical;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.table.Findings;
import dev.surety.table.Spelling;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import tools.jackson.core.io.NumberInput;

/**
 * Reads, row by row, exactly the CSV that {@code CanonicalWriter} writes: UTF-8, commas, a line feed after every row,
 * quotes only around a cell that needs them, and numbers without padding.
 */
final class CanonicalCsv {

    /** No upload may hold a larger number, so that no sum or square overflows. */
    private static final double LARGEST = 1e100;

    /** An upload's row has at most 4 Mi characters, which take less than this. The limit protects the heap. */
    private static final int MOST_ROW_BYTES = 16 << 20;

    /** A decimal of at most this many digits is the shortest spelling of its double, and fits one without its point. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,21}(\\.\\d{1,22})?(e[-+]\\d{1,3})?");
    private static final int END = -1;

    private static final int BUFFERED = 1 << 16;
    private static final int RECENT_BITS = 12;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final InputStream in;
    // Eight bytes are read at a time, so the arrays have that many to spare.
    private final byte[] buffer = new byte[BUFFERED + Long.BYTES];
    private int position;
    private int limit;

    /** A row that has quotes or passes the buffer's end is copied here, without its quotes. */
    private byte[] copy = new byte[256];

    /** The array that holds the current row, in which one byte follows each cell. */
    private byte[] row = copy;

    /** Cell {@code i} begins at {@code edge[i]}. */
    private int[] edge = new int[16];

    private int length;
    private int cells;
    private long line;
    private long nextLine = 1;
    private final List<String> header = new ArrayList<>();

    // Short numbers repeat, and finding one by its key is quicker than reading it.
    private final long[] recentKeys = new long[1 << RECENT_BITS];
    private final double[] recentNumbers = new double[recentKeys.length];

    /** Reads the header. */
    CanonicalCsv(InputStream in) throws IOException {
        this.in = in;
        require(readRow(), "The table is empty.");
        for (int cell = 0; cell < cells; cell++) {
            header.add(text(cell));
        }
    }

    List<String> header() {
        return header;
    }

    boolean hasHeader(String names) {
        return header.equals(List.of(names.split(",", -1)));
    }

    /** Moves to the next row, and returns false after the last one. Every table has at least one row. */
    boolean next() throws IOException {
        boolean first = line == 1;
        if (!readRow()) {
            require(!first, "The table has no rows.");
            return false;
        }
        if (cells != header.size()) {
            throw malformed("The row has %d cells, and the header has %d.".formatted(cells, header.size()));
        }
        return true;
    }

    /** Returns the line on which the current row begins. */
    long line() {
        return line;
    }

    /** Returns the array that holds the current row's cells. The next row overwrites it. */
    byte[] bytes() {
        return row;
    }

    /** Returns where a cell begins in {@link #bytes}. */
    int from(int cell) {
        return edge[cell];
    }

    int to(int cell) {
        return edge[cell + 1] - 1;
    }

    /** Returns a number that only the cell's text has, or 0 if that is longer than seven bytes. */
    long key(int cell) {
        int bits = Byte.SIZE * (to(cell) - edge[cell]);
        return bits >= Long.SIZE ? 0 : ((long) EIGHT_BYTES.get(row, edge[cell]) & ((1L << bits) - 1)) | (1L << bits);
    }

    /** Returns a key's place in a table of so many bits. */
    static int placeOf(long key, int bits) {
        return (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - bits));
    }

    boolean isEmpty(int cell) {
        return edge[cell] == to(cell);
    }

    String text(int cell) throws MalformedTableException {
        String text = new String(row, edge[cell], to(cell) - edge[cell], UTF_8);
        // The decoder puts U+FFFD in place of broken bytes, but a label may also hold that character itself.
        if (text.indexOf('\uFFFD') >= 0) {
            byte[] encoded = text.getBytes(UTF_8);
            require(
                    Arrays.equals(encoded, 0, encoded.length, row, edge[cell], to(cell)),
                    "The text is not valid UTF-8.");
        }
        return text;
    }

    boolean flag(int cell) throws MalformedTableException {
        double flag = recentNumber(cell);
        require(flag == 0 || flag == 1, cell, "is neither 0 nor 1.");
        return flag == 1;
    }

    double number(int cell) throws MalformedTableException {
        double number = recentNumber(cell);
        require(!Double.isNaN(number), cell, "is not a number within ±1e100 in its plain spelling.");
        return number;
    }

    /** Returns the number whose one canonical spelling the cell holds, or NaN if it holds anything else. */
    double numberOrNaN(int cell) throws MalformedTableException {
        return to(cell) - edge[cell] > EXACT_DIGITS ? numberOrNaN(text(cell)) : recentNumber(cell);
    }

    /** Returns the number whose one canonical spelling this is, or NaN. */
    static double numberOrNaN(String text) {
        double number = NUMBER.matcher(text).matches() ? NumberInput.parseDouble(text, true) : Double.NaN;
        return Math.abs(number) <= LARGEST && Spelling.of(number).equals(text) ? number : Double.NaN;
    }

    /**
     * Returns a stored text without the blanks at its ends. An upload can store a few kinds of blank there, such as a
     * no-break space in a computed label. Every release has dropped them on reading, so verdicts depend on that.
     */
    static String trimmed(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isBlank(text.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    void require(boolean holds, String cause) throws MalformedTableException {
        if (!holds) {
            throw malformed(cause);
        }
    }

    /**
     * Refuses the table unless a condition on a cell holds.
     *
     * @param predicate ends the sentence that begins with the cell's column and text
     */
    void require(boolean holds, int cell, String predicate) throws MalformedTableException {
        if (!holds) {
            throw malformed("In the column %s, %s %s"
                    .formatted(Findings.quote(header.get(cell)), Findings.quote(text(cell)), predicate));
        }
    }

    MalformedTableException malformed(String cause) {
        return new MalformedTableException(line, cause);
    }

    private double recentNumber(int cell) throws MalformedTableException {
        long key = key(cell);
        int place = placeOf(key, RECENT_BITS);
        if (key == 0 || recentKeys[place] != key) {
            recentNumbers[place] = plainNumber(cell);
            recentKeys[place] = key;
        }
        return recentNumbers[place];
    }

    /**
     * Returns the cell's number, or NaN if it is not laid out as {@link Spelling} lays numbers out. Whether more than 15
     * digits are the fewest that would do is not checked, since that would slow a log's loading by half.
     */
    private double plainNumber(int cell) throws MalformedTableException {
        int to = to(cell);
        boolean negative = !isEmpty(cell) && row[edge[cell]] == '-';
        int from = edge[cell] + (negative ? 1 : 0);
        if (from == to || row[from] < '0' || row[from] > '9') {
            return Double.NaN;
        }
        long digits = 0;
        int point = to;
        for (int i = from; i < to; i++) {
            if (row[i] >= '0' && row[i] <= '9') {
                digits = 10 * digits + row[i] - '0';
            } else if (row[i] == '.' && point == to) {
                point = i;
            } else {
                return numberOrNaN(text(cell));
            }
        }
        // Up to 15 digits, both operands are exact, so the quotient is correctly rounded.
        double size = to - from > EXACT_DIGITS
                ? NumberInput.parseDouble(new String(row, from, to - from, ISO_8859_1), true)
                : point == to ? digits : digits / POWERS_OF_TEN[to - point - 1];
        boolean padded = (row[from] == '0' && point > from + 1) || (point < to && row[to - 1] <= '0');
        // Zero has no sign, and any other number outside this range is spelt with an exponent.
        boolean plain = !padded && (size == 0 ? !negative && point == to : size >= 1e-6 && size < 1e21);
        return !plain ? Double.NaN : negative ? -size : size;
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
    }

    private boolean readRow() throws IOException {
        line = nextLine;
        return findPlainRow() || copyRow();
    }

    /** Finds the cells of a row that lies whole in the buffer and has no quotes or control characters, as most do. */
    private boolean findPlainRow() {
        int[] edges = edge;
        int found = 0;
        edges[0] = position;
        for (int at = position; at + Long.BYTES <= limit && found + Long.BYTES < edges.length; at += Long.BYTES) {
            long word = (long) EIGHT_BYTES.get(buffer, at);
            // Adding 0x53 leaves a byte's high bit clear only if the byte is a comma or comes before that.
            for (long low = ~(((word & ~HIGH_BITS) + 0x5353535353535353L) | word) & HIGH_BITS;
                    low != 0;
                    low &= low - 1) {
                int i = at + Long.numberOfTrailingZeros(low) / Byte.SIZE;
                if (buffer[i] == ',') {
                    edges[++found] = i + 1;
                } else if (buffer[i] == '\n') {
                    position = i + 1;
                    cells = found + 1;
                    edges[cells] = position;
                    row = buffer;
                    nextLine++;
                    return true;
                } else if (buffer[i] == '"' || buffer[i] < ' ') {
                    return false;
                }
            }
        }
        return false;
    }

    private boolean copyRow() throws IOException {
        length = 0;
        cells = 0;
        edge[0] = 0;
        int next = read();
        if (next == END) {
            return false;
        }
        while (true) {
            int after = next == '"' ? readQuoted() : readPlain(next);
            append(',');
            edge = IntArrays.grow(edge, ++cells + Long.BYTES + 1);
            edge[cells] = length;
            if (after == '\n') {
                row = copy;
                nextLine++;
                return true;
            }
            require(after == ',', "A cell is followed by neither a comma nor a line feed.");
            next = read();
        }
    }

    /** Reads a cell without quotes from its first byte on, and returns the byte after it. */
    private int readPlain(int first) throws IOException {
        int next = first;
        while (next != ',' && next != '\n' && next != '"' && next != END) {
            append(next);
            next = read();
        }
        return next;
    }

    /** Reads a cell whose opening quote has been read, and returns the byte after its closing quote. */
    private int readQuoted() throws IOException {
        boolean needsQuotes = false;
        while (true) {
            int next = read();
            require(next != END, "A quoted cell is not closed.");
            if (next == '"') {
                next = read();
                if (next != '"') {
                    require(needsQuotes, "A cell has quotes that it does not need.");
                    return next;
                }
            }
            needsQuotes |= next == ',' || next == '"' || next == '\n';
            nextLine += next == '\n' ? 1 : 0;
            append(next);
        }
    }

    private void append(int next) throws MalformedTableException {
        require(next >= ' ' || next == '\t' || next == '\n', "A cell holds a control character.");
        require(length < MOST_ROW_BYTES, "The row is too long.");
        copy = ByteArrays.grow(copy, length + 1 + Long.BYTES);
        copy[length++] = (byte) next;
    }

    private int read() throws IOException {
        if (position == limit) {
            position = 0;
            limit = in.readNBytes(buffer, 0, BUFFERED);
        }
        return position < limit ? buffer[position++] & 0xFF : END;
    }
}
