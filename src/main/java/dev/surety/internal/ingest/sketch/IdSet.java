package dev.surety.internal.ingest.sketch;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Every distinct id in one column of a log, as a 64-bit hash. A trial holds each batch's ids against those of all earlier batches.
 *
 * @param column the header, or {@link #OWNER} for the episodes or units
 * @param identifies whether the column names each episode of its file once, so that no value may ever come again
 * @param sameActionByChance the chance that two independent decisions of the file have the same action
 * @param hashes ascending
 * @param actions for each id, a hash of the action that it got first
 */
public record IdSet(String column, boolean identifies, double sameActionByChance, long[] hashes, short[] actions) {
    /** The stored format is big-endian. Each id is its hash in eight bytes, and then its action's in two. */
    public static final String FORMAT = "ids/1";

    public static final int BYTES_PER_ID = Long.BYTES + Short.BYTES;

    /** No column without a header is kept, so this is no column's name. */
    public static final String OWNER = "";

    /** Returns a hash of an id's text. It is stored, so it never changes. */
    public static long hashOf(String id) {
        // Formats differ in whether a whole number ends in ".0".
        int end = id.endsWith(".0") && NumberUtils.isDigits(id.substring(0, id.length() - 2))
                ? id.length() - 2
                : id.length();
        long hash = 0;
        for (int i = 0; i < end; i++) {
            hash = Hashes.of(hash + id.charAt(i));
        }
        return hash;
    }

    public int size() {
        return hashes.length;
    }

    /** Returns the ids from one place up to another, in the stored format. */
    public byte[] toBytes(int from, int to) {
        ByteBuffer out = ByteBuffer.allocate(BYTES_PER_ID * (to - from));
        for (int i = from; i < to; i++) {
            out.putLong(hashes[i]).putShort(actions[i]);
        }
        return out.array();
    }

    /** Counts the ids of a fresh set that earlier sets hold too. Those are read in pieces, so that they need no memory. */
    public static final class Overlap {
        private final long[] hashes;
        private final short[] actions;
        private final double sameActionByChance;
        private final BitSet returned = new BitSet();
        private int kept;
        private boolean identified;

        /** Takes the parts of the fresh set. */
        public Overlap(long[] hashes, short[] actions, double sameActionByChance) {
            this.hashes = hashes;
            this.actions = actions;
            this.sameActionByChance = sameActionByChance;
        }

        /**
         * Compares this set with an earlier batch's stored ids.
         *
         * @param identifies as the earlier set has it
         */
        public void add(byte[] stored, boolean identifies) {
            for (ByteBuffer in = ByteBuffer.wrap(stored); in.hasRemaining(); ) {
                int place = Arrays.binarySearch(hashes, in.getLong());
                short action = in.getShort();
                identified |= place >= 0 && identifies;
                if (place >= 0 && !returned.get(place)) {
                    returned.set(place);
                    kept += action == actions[place] ? 1 : 0;
                }
            }
        }

        public int count() {
            return returned.cardinality();
        }

        /** Returns the hash of one id that came again. There must be one. */
        public long example() {
            return hashes[returned.nextSetBit(0)];
        }

        /** Returns whether an id came again that had named one episode of an earlier file. */
        public boolean repeatsAnEpisode() {
            return identified;
        }

        /** Returns how many of the ids that came again have the action that they had before. */
        public int kept() {
            return kept;
        }

        public double sameActionByChance() {
            return sameActionByChance;
        }
    }
}
