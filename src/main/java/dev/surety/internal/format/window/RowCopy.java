package dev.surety.internal.format.window;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.Spool;
import it.unimi.dsi.fastutil.chars.CharArrays;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.function.BooleanSupplier;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A temporary copy of a file's rows, which can be read any number of times. */
public final class RowCopy implements Closeable {
    private final int width;
    private final Spool spool;

    /** One row: its line, each cell's length, and all the cells' characters. */
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    private char[] text = new char[0];
    private int rows;
    private int left;
    private @Nullable DataInputStream in;

    /** Copies the first so many cells of each row. {@code next} fills the row, or returns false at the end. */
    public RowCopy(Row row, int width, BooleanSupplier next) {
        this.width = width;
        this.spool = Uncheck.get(() -> Spool.of(file -> {
            DataOutputStream out = new DataOutputStream(file);
            for (; next.getAsBoolean(); rows++) {
                write(row, out);
            }
        }));
    }

    public int rows() {
        return rows;
    }

    /** Goes back to before the first row. */
    public void rewind() {
        IOUtils.closeQuietly(in);
        in = new DataInputStream(
                new BufferedInputStream(Uncheck.get(() -> Files.newInputStream(spool.file())), 1 << 16));
        left = rows;
    }

    /** Fills the row, or returns false at the end. A failure is unchecked, so that it is never taken for a fault of the upload. */
    public boolean next(Row row) {
        if (left == 0) {
            return false;
        }
        left--;
        Uncheck.run(() -> read(requireNonNull(in), row));
        return true;
    }

    @Override
    public void close() throws IOException {
        IOUtils.closeQuietly(in);
        spool.close();
    }

    private void write(Row row, DataOutputStream out) throws IOException {
        int length = row.to(width - 1) - row.from(0);
        int size = clearFor(length);
        bytes.putLong(row.line());
        for (int cell = 0; cell < width; cell++) {
            bytes.putInt(row.to(cell) - row.from(cell));
        }
        bytes.asCharBuffer().put(row.text(), row.from(0), length);
        out.writeInt(length);
        out.write(bytes.array(), 0, size);
    }

    private void read(DataInputStream from, Row row) throws IOException {
        int length = from.readInt();
        int size = clearFor(length);
        from.readFully(bytes.array(), 0, size);
        text = CharArrays.grow(text, length);
        bytes.position(size - Character.BYTES * length).asCharBuffer().get(text, 0, length);
        row.begin(bytes.rewind().getLong());
        for (int cell = 0, at = 0; cell < width; cell++) {
            int own = bytes.getInt();
            row.add(text, at, own);
            at += own;
        }
    }

    /** Makes room for a row of so many characters, and returns its size. */
    private int clearFor(int length) {
        int size = Long.BYTES + Integer.BYTES * width + Character.BYTES * length;
        bytes = size > bytes.capacity() ? ByteBuffer.allocate(2 * size) : bytes.clear();
        return size;
    }
}
