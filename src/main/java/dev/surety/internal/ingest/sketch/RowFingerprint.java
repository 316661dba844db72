package dev.surety.internal.ingest.sketch;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Enough of a file to know its rows again in another.
 *
 * @param wholes hashes of all the rows, in which their order does not count
 */
public record RowFingerprint(long[] wholes, List<KeySketch> sketches) {

    /**
     * The stored format is big-endian. It holds the wholes, and then each sketch's flag and entries. Each array has its
     * length in front.
     */
    public static final String FORMAT = "fingerprint/1";

    public boolean sharesRowsWith(RowFingerprint other) {
        return Arrays.stream(wholes).anyMatch(whole -> ArrayUtils.contains(other.wholes, whole))
                || sketches.stream().anyMatch(sketch -> other.sketches.stream().anyMatch(sketch::matches));
    }

    public byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(sizeOf(wholes)
                + sketches.stream()
                        .mapToInt(sketch -> 1 + sizeOf(sketch.entries()))
                        .sum());
        write(out, wholes);
        sketches.forEach(sketch -> write(out.put((byte) (sketch.byPosition() ? 1 : 0)), sketch.entries()));
        return out.array();
    }

    public static RowFingerprint fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        long[] wholes = read(in);
        List<KeySketch> sketches = new ArrayList<>();
        while (in.hasRemaining()) {
            sketches.add(new KeySketch(in.get() == 1, read(in)));
        }
        return new RowFingerprint(wholes, sketches);
    }

    private static int sizeOf(long[] values) {
        return Integer.BYTES + Long.BYTES * values.length;
    }

    private static void write(ByteBuffer out, long[] values) {
        out.putInt(values.length);
        Arrays.stream(values).forEach(out::putLong);
    }

    private static long[] read(ByteBuffer in) {
        long[] values = new long[in.getInt()];
        Arrays.setAll(values, i -> in.getLong());
        return values;
    }
}
