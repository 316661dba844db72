package dev.surety.internal.canonical;

import dev.surety.engine.mdp.Labels;
import dev.surety.table.Ints;
import dev.surety.table.LabelRules;
import dev.surety.table.Limits;
import dev.surety.table.Permutations;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Numbers a table's states, or its actions, in the order in which they appear, and sorts them once all are known. */
final class LabelNumbers {

    /**
     * The labels as the engine gets them: trimmed, and in {@link Labels#ORDER}.
     *
     * @param rank for each number that {@link #read} gave, the label's number in {@code labels}
     */
    record Sorted(Labels labels, int[] rank) {}

    private static final int RECENT_BITS = 13;

    private final CanonicalCsv csv;
    private final List<String> texts = new ArrayList<>();

    // A cell is looked up by its bytes, since making a string of each would take longer than all other reading.
    private byte[] bytes = {};
    private final IntArrayList edges = IntArrayList.of(0);

    /** An open hash table, whose slots hold a label's number plus 1, or else 0. */
    private int[] slots = new int[64];

    /** The hash is random, so that no table can be made to collide. The numbers never depend on it. */
    private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

    // Short labels that were met lately are found by their keys alone.
    private final long[] recentKeys = new long[1 << RECENT_BITS];
    private final int[] recentNumbers = new int[recentKeys.length];

    LabelNumbers(CanonicalCsv csv) {
        this.csv = csv;
    }

    /** Returns the number of the label in a cell of the current row. */
    int read(int cell) throws MalformedTableException {
        long key = csv.key(cell);
        int place = CanonicalCsv.placeOf(key, RECENT_BITS);
        if (key == 0 || recentKeys[place] != key) {
            recentNumbers[place] = lookUp(cell);
            recentKeys[place] = key;
        }
        return recentNumbers[place];
    }

    private int lookUp(int cell) throws MalformedTableException {
        int slot = slotOf(csv.bytes(), csv.from(cell), csv.to(cell));
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        String text = csv.text(cell);
        csv.require(LabelRules.faultOf(CanonicalCsv.trimmed(text), Limits.NONE) == null, cell, "is not a label.");
        texts.add(text);
        int length = csv.to(cell) - csv.from(cell);
        bytes = ByteArrays.grow(bytes, Math.addExact(edges.topInt(), length));
        System.arraycopy(csv.bytes(), csv.from(cell), bytes, edges.topInt(), length);
        edges.add(edges.topInt() + length);
        slots[slot] = texts.size();
        if (2 * texts.size() > slots.length) {
            slots = new int[2 * slots.length];
            for (int number = 0; number < texts.size(); number++) {
                slots[slotOf(bytes, edges.getInt(number), edges.getInt(number + 1))] = number + 1;
            }
        }
        return texts.size() - 1;
    }

    /** Compares two labels as they were sorted for writing. The negative numbers of {@link Log} come before all. */
    int compare(int a, int b) {
        return a == b || a < 0 || b < 0 ? Integer.compare(a, b) : Labels.ORDER.compare(texts.get(a), texts.get(b));
    }

    Sorted sorted() {
        String[] trimmed = texts.stream().map(CanonicalCsv::trimmed).toArray(String[]::new);
        // This is Labels.ORDER on flat arrays, which is much faster when there are a million states.
        long[] whole = Arrays.stream(trimmed)
                .mapToLong(label -> Labels.isWhole(label) ? Long.parseLong(label) : Long.MAX_VALUE)
                .toArray();
        char[] chars = String.join("", trimmed).toCharArray();
        int[] edge = new int[trimmed.length + 1];
        for (int i = 0; i < trimmed.length; i++) {
            edge[i + 1] = edge[i] + trimmed[i].length();
        }
        int[] order = Permutations.sorted(
                whole.length,
                (a, b) -> whole[a] != whole[b]
                        ? Long.compare(whole[a], whole[b])
                        : Arrays.compare(chars, edge[a], edge[a + 1], chars, edge[b], edge[b + 1]));
        List<String> distinct = new ArrayList<>();
        int[] rank = new int[order.length];
        for (int number : order) {
            if (distinct.isEmpty() || !distinct.get(distinct.size() - 1).equals(trimmed[number])) {
                distinct.add(trimmed[number]);
            }
            rank[number] = distinct.size() - 1;
        }
        return new Sorted(Labels.of(distinct), rank);
    }

    /** Returns the sorted labels, and changes the numbers in the columns to match them. */
    Labels sort(Ints... columns) {
        Sorted sorted = sorted();
        Arrays.stream(columns).forEach(column -> column.renumber(sorted.rank()));
        return sorted.labels();
    }

    /** Returns the slot that holds the label with these bytes, or else the free one where it belongs. */
    private int slotOf(byte[] source, int from, int to) {
        long hash = 1;
        for (int i = from; i < to; i++) {
            hash = (hash + source[i]) * multiplier;
            hash ^= hash >>> 29;
        }
        int slot = (int) ((hash * multiplier) >>> 33) & (slots.length - 1);
        while (slots[slot] != 0
                && !Arrays.equals(bytes, edges.getInt(slots[slot] - 1), edges.getInt(slots[slot]), source, from, to)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
