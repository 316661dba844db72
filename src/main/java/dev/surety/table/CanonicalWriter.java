package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.commons.lang3.StringUtils;

/**
 * Writes canonical CSV: UTF-8, commas, line feeds, quotes only where needed, and numbers in their shortest spelling.
 * Digests are taken of these bytes, so they must never change, which is why no library writes them.
 */
public final class CanonicalWriter implements CellWriter, Flushable {

    private static final int REMEMBERED = 1 << 10;

    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final OutputStream out;
    private final byte[] buffer = new byte[1 << 16];

    // Rewards and propensities repeat, and spelling a number costs far more than copying it.
    private final double[] recentValue = new double[REMEMBERED];
    private final ReadyLabel[] recentText = new ReadyLabel[REMEMBERED];

    private int length;
    private boolean inRow;

    public CanonicalWriter(OutputStream out) {
        this.out = out;
        Arrays.fill(recentValue, Double.NaN);
    }

    @Override
    public void text(String label) {
        if (length + label.length() + 2 > buffer.length) {
            flush();
        }
        if (inRow) {
            buffer[length++] = ',';
        }
        inRow = true;
        for (int i = 0; i < label.length(); i++) {
            char c = label.charAt(i);
            if (!isPlain(c) || length + i + 1 >= buffer.length) {
                encode(label);
                return;
            }
            buffer[length + i] = (byte) c;
        }
        length += label.length();
    }

    @Override
    public void label(ReadyLabel label) {
        if (label.bytes() == 0 || length + Long.BYTES > buffer.length) {
            text(label.text());
        } else {
            EIGHT_BYTES.set(buffer, length, inRow ? label.bytes() : label.bytes() >>> 8);
            length += label.text().length() + (inRow ? 1 : 0);
            inRow = true;
        }
    }

    static boolean isPlain(char c) {
        return c < 0x80 && c != ',' && c != '"' && c != '\n';
    }

    @Override
    public void number(double value) {
        int whole = (int) value;
        if (whole == value && whole >= 0 && whole < 100 && inRow && length + 3 <= buffer.length) {
            // Steps and flags are most of a log's numbers.
            buffer[length++] = ',';
            buffer[length] = (byte) ('0' + whole / 10);
            length += whole < 10 ? 0 : 1;
            buffer[length++] = (byte) ('0' + whole % 10);
            return;
        }
        int slot = (int) ((Double.doubleToRawLongBits(value) * 0x9E3779B97F4A7C15L) >>> 54);
        if (recentValue[slot] != value) {
            recentValue[slot] = value;
            recentText[slot] = ReadyLabel.of(Spelling.of(value));
        }
        label(recentText[slot]);
    }

    @Override
    public void endRow() {
        put((byte) '\n');
        inRow = false;
    }

    @Override
    public void flush() {
        try {
            out.write(buffer, 0, length);
            length = 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void encode(String label) {
        String cell = StringUtils.containsAny(label, ',', '"', '\n') ? '"' + label.replace("\"", "\"\"") + '"' : label;
        for (byte b : cell.getBytes(UTF_8)) {
            put(b);
        }
    }

    private void put(byte b) {
        if (length == buffer.length) {
            flush();
        }
        buffer[length++] = b;
    }
}
