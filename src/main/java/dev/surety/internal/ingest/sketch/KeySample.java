package dev.surety.internal.ingest.sketch;

import dev.surety.table.Table;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongComparators;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the keys with the smallest hashes. A key is sampled with all its rows or not at all, and in every file
 * alike. Where keys have very many rows, they are all counted and an even share of them is listed.
 */
public final class KeySample {

    /** The rows listed for each key when the sample is full. Fewer keys share the same room. */
    private static final int ROWS_PER_KEY = 32;

    private static final int BYTES_PER_KEY = 200;
    private static final int BYTES_PER_ROW = 8;

    private final Table table;
    private final int mostKeys;
    private final Long2ObjectOpenHashMap<Group> groups = new Long2ObjectOpenHashMap<>();
    private final LongHeapPriorityQueue largestFirst = new LongHeapPriorityQueue(LongComparators.OPPOSITE_COMPARATOR);
    private long threshold = Long.MAX_VALUE;
    private int mostRowsOfAKey;
    private int listed;
    private long claimed;

    /** The rows that share a key. */
    public static final class Group {
        final long key;
        public final IntArrayList rows = new IntArrayList(1);
        public int count;

        /** Sums of hashes, in which the rows' order does not count. */
        long cells;

        long decisions;

        /** The rows with an end flag, and the last of them. */
        public int ends;

        public int endRow;

        /** The key as a number, or NaN. */
        public double number = Double.NaN;

        /** Whether the key is a word such as NULL, which ties no rows together. */
        boolean missing;

        private int halvings;

        private Group(long key) {
            this.key = key;
        }

        /**
         * Returns whether a row is listed. Rows are chosen by hash and not by coming first, since the file may be
         * sorted by action or reward.
         */
        private boolean lists(int row) {
            return Long.numberOfLeadingZeros(Hashes.of(row)) >= halvings;
        }
    }

    public KeySample(Table table, int mostKeys) {
        this.table = table;
        this.mostKeys = mostKeys;
        this.mostRowsOfAKey = mostKeys * ROWS_PER_KEY;
    }

    /** Returns the row's group, or null if its key is not sampled. */
    @Nullable
    public Group offer(long hash, int row, long cells, long decision) {
        long key = hash >>> 1;
        if (key > threshold) {
            return null;
        }
        Group group = groups.get(key);
        if (group == null) {
            group = admit(key);
        }
        group.count++;
        group.cells += cells;
        group.decisions += decision;
        if (group.lists(row)) {
            list(group, row);
        }
        return group;
    }

    /** Returns the groups that have a key and listed rows, in the order of their keys. */
    public List<Group> groups() {
        return groups.values().stream()
                .filter(group -> !group.missing && !group.rows.isEmpty())
                .sorted(Comparator.comparingLong(group -> group.key))
                .toList();
    }

    private Group admit(long key) {
        if (groups.size() == mostKeys) {
            listed -= groups.remove(largestFirst.dequeueLong()).rows.size();
        }
        Group group = new Group(key);
        groups.put(key, group);
        largestFirst.enqueue(key);
        if (groups.size() == mostKeys) {
            threshold = largestFirst.firstLong();
        }
        return group;
    }

    private void list(Group group, int row) {
        group.rows.add(row);
        listed++;
        thin(group);
        while (listed > mostKeys * ROWS_PER_KEY) {
            mostRowsOfAKey /= 2;
            groups.values().forEach(this::thin);
        }
        long needed = (long) BYTES_PER_KEY * groups.size() + (long) BYTES_PER_ROW * listed;
        if (needed > claimed) {
            // Ahead of need, so that the shared budget is asked only a few times.
            long more = needed - claimed + needed / 4;
            table.claim(more);
            claimed += more;
        }
    }

    private void thin(Group group) {
        while (group.rows.size() > mostRowsOfAKey) {
            listed -= group.rows.size();
            group.halvings++;
            group.rows.removeIf((int row) -> !group.lists(row));
            group.rows.trim();
            listed += group.rows.size();
        }
    }
}
