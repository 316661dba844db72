package dev.surety.internal.format.rllib;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.surety.internal.format.row.NestedText;
import dev.surety.table.Spelling;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/** Decodes a column that RLlib has packed: a NumPy array of numbers, pickled, in an LZ4 frame, in Base64. */
final class PackedColumn {

    /** The start of an LZ4 frame, in Base64. */
    static final String PREFIX = "BCJNG";

    private static final int MOST_BYTES = 16 << 20;

    /** More numbers in a step than this are an image, which makes neither a label nor features. */
    private static final int MOST_VALUES = 5000;

    private final ByteBuffer data;
    private final String type;
    private final int[] shape;
    private final LongConsumer kept;

    private PackedColumn(String data, Pickle.Call dtype, List<?> shape, LongConsumer kept) {
        this.data = ByteBuffer.wrap(data.getBytes(ISO_8859_1))
                .order(dtype.state().get(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        this.type = (String) dtype.arguments().get(0);
        this.shape = shape.stream().mapToInt(size -> (Integer) size).toArray();
        this.kept = kept;
    }

    /**
     * Returns a cell for each step, or nothing if the column holds anything else.
     *
     * @param unpacked is told the bytes that were unpacked
     * @param kept is told the length of each cell
     */
    static Optional<List<String>> cells(String packed, LongConsumer unpacked, LongConsumer kept) {
        PackedColumn column;
        byte[] pickle = new byte[0];
        try (InputStream in = new FramedLZ4CompressorInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(packed)))) {
            pickle = in.readNBytes(MOST_BYTES);
            column = of((Pickle.Call) Pickle.parse(pickle), kept);
        } catch (IOException | RuntimeException e) {
            column = null;
        }
        unpacked.accept(pickle.length);
        return column == null ? Optional.empty() : Optional.of(column.steps());
    }

    /**
     * Reads a column from a pickled array. NumPy pickles an array in one way up to protocol 4, and in another from 5.
     * Only C's order of elements is read.
     */
    private static PackedColumn of(Pickle.Call array, LongConsumer kept) {
        List<?> parts = array.function().equals("_frombuffer") ? array.arguments() : array.state();
        PackedColumn column;
        if (array.function().equals("_frombuffer") && parts.get(3).equals("C")) {
            column = new PackedColumn((String) parts.get(0), (Pickle.Call) parts.get(1), (List<?>) parts.get(2), kept);
        } else if (array.function().equals("_reconstruct") && parts.get(3).equals(false)) {
            column = new PackedColumn((String) parts.get(4), (Pickle.Call) parts.get(2), (List<?>) parts.get(1), kept);
        } else {
            throw new IllegalArgumentException("The pickle is no plain array.");
        }
        column.requireNumbers();
        return column;
    }

    private void requireNumbers() {
        long values = 1;
        for (int axis = 1; axis < shape.length; axis++) {
            values = Math.multiplyExact(values, Math.max(0, shape[axis]));
        }
        if (!type.matches("f[48]|[iu][1248]|b1")
                || values < 1
                || values > MOST_VALUES
                || shape[0] * values * (type.charAt(1) - '0') != data.remaining()) {
            throw new IllegalArgumentException("The array is not a few numbers for each step.");
        }
    }

    private List<String> steps() {
        List<String> cells = new ArrayList<>();
        for (int step = 0; step < shape[0]; step++) {
            String cell = NestedText.cell(json(1));
            kept.accept(cell.length());
            cells.add(cell);
        }
        return cells;
    }

    private String json(int axis) {
        if (axis == shape.length) {
            return number();
        }
        List<String> values = new ArrayList<>();
        for (int i = 0; i < shape[axis]; i++) {
            values.add(json(axis + 1));
        }
        return NestedText.array(values);
    }

    /** Reads the next number as text. A float is widened, as it is where RLlib writes the column out. */
    private String number() {
        return switch (type) {
            case "f4" -> Spelling.of(data.getFloat());
            case "f8" -> Spelling.of(data.getDouble());
            case "i1" -> Byte.toString(data.get());
            case "i2" -> Short.toString(data.getShort());
            case "i4" -> Integer.toString(data.getInt());
            case "i8" -> Long.toString(data.getLong());
            case "u1" -> Integer.toString(Byte.toUnsignedInt(data.get()));
            case "u2" -> Integer.toString(Short.toUnsignedInt(data.getShort()));
            case "u4" -> Integer.toUnsignedString(data.getInt());
            case "u8" -> Long.toUnsignedString(data.getLong());
            default -> Boolean.toString(data.get() != 0);
        };
    }
}
