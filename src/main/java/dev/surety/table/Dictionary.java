package dev.surety.table;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.format.row.Row;
import it.unimi.dsi.fastutil.chars.CharArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Numbers distinct labels without making a string for each cell. All their text lies in one array. */
public final class Dictionary {

    private static final int RECENT_BITS = 13;

    private final Table table;
    private final int limit;
    private final String setting;

    /** Random, so that no file can be made to collide. The numbers never depend on it. */
    private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

    private char[] text = new char[256];
    private int[] edge = new int[64];
    private int[] slots = new int[64];
    private int size;
    private int last = -1;
    private int repeated = -1;
    private long repeatedKey;

    // Short labels that were met lately are found without reading their text.
    private long[] recentKeys = new long[0];
    private int[] recentNumbers = new int[0];

    /**
     * Creates a dictionary with a limit on its labels.
     *
     * @param setting what the labels are, which is also the name of their limit
     */
    public Dictionary(Table table, int limit, String setting) {
        this.table = table;
        this.limit = limit;
        this.setting = setting;
    }

    /** Returns the number of the current row's label, or -1 after recording a fault. */
    public int read(int cell) {
        Row row = table.row();
        long key = row.key(cell);
        int place = (int) ((key * Row.MULTIPLIER) >>> (Long.SIZE - RECENT_BITS));
        if (key != Row.NO_KEY && place < recentKeys.length && recentKeys[place] == key) {
            last = recentNumbers[place];
            return last;
        }
        int found = slots[slotOf(row.text(), row.from(cell), row.to(cell), true)] - 1;
        if (found >= 0) {
            if (key != Row.NO_KEY) {
                remember(place, key, found);
            }
            last = found;
            return found;
        }
        return add(table.isCanonical() ? row.get(cell) : normalised(cell), cell);
    }

    /** Reads a label as {@link #read} does, for a column that mostly repeats the row above. */
    public int readRepeating(int cell) {
        Row row = table.row();
        long key = row.key(cell);
        if (last < 0
                || (key == Row.NO_KEY
                        ? !holds(last, row.text(), row.from(cell), row.to(cell))
                        : key != repeatedKey || last != repeated)) {
            repeated = read(cell);
            repeatedKey = key;
            return repeated;
        }
        return last;
    }

    /** Returns the cell as a label. */
    public String normalised(int cell) {
        return table.labelOf(cell);
    }

    /** Returns the label's number, or -1 after recording a fault in the cell. */
    public int add(String label, int cell) {
        char[] chars = label.toCharArray();
        int slot = slotOf(chars, 0, chars.length, true);
        if (slots[slot] == 0) {
            String fault = LabelRules.faultOf(label, table.limits());
            if (fault != null) {
                table.current().fault(cell, fault);
                return -1;
            }
            if (size >= limit) {
                throw BadTableException.pastLimit(setting, limit, setting);
            }
            append(chars, slot);
            last = size - 1;
        } else {
            last = slots[slot] - 1;
        }
        return last;
    }

    public int size() {
        return size;
    }

    public String get(int number) {
        return new String(text, edge[number], edge[number + 1] - edge[number]);
    }

    /** Returns the labels' numbers in {@link Labels#ORDER}. */
    public int[] inOrder() {
        table.memory().accept(16L * size);
        long[] whole = new long[size];
        Arrays.setAll(whole, i -> {
            CharBuffer label = CharBuffer.wrap(text, edge[i], edge[i + 1] - edge[i]);
            return Labels.isWhole(label) ? Long.parseLong(label, 0, label.length(), 10) : Long.MAX_VALUE;
        });
        return Permutations.sorted(
                size,
                (a, b) -> whole[a] != whole[b]
                        ? Long.compare(whole[a], whole[b])
                        : Arrays.compare(text, edge[a], edge[a + 1], text, edge[b], edge[b + 1]));
    }

    /** Keeps the labels that the columns use, numbers them in order, and renumbers the columns to match. */
    public Labels settle(Ints... columns) {
        boolean[] used = new boolean[size];
        for (Ints column : columns) {
            for (int row = 0; row < column.size(); row++) {
                if (column.get(row) >= 0) {
                    used[column.get(row)] = true;
                }
            }
        }
        int[] order = Arrays.stream(inOrder()).filter(number -> used[number]).toArray();
        int[] rank = Permutations.inverse(order, size);
        Arrays.stream(columns).forEach(column -> column.renumber(rank));
        table.memory().accept(160L * order.length + 4L * edge[size]);
        Labels labels = Labels.of(Arrays.stream(order).mapToObj(this::get).toList());
        if (!table.isCanonical()) {
            LabelRules.warnOfLookalikes(labels, setting, table.findings());
        }
        return labels;
    }

    private void remember(int place, long key, int number) {
        if (recentKeys.length == 0) {
            table.memory().accept(12L << RECENT_BITS);
            recentKeys = new long[1 << RECENT_BITS];
            recentNumbers = new int[1 << RECENT_BITS];
        }
        recentKeys[place] = key;
        recentNumbers[place] = number;
    }

    private void append(char[] chars, int slot) {
        int before = text.length;
        text = CharArrays.grow(text, Math.addExact(edge[size], chars.length));
        table.memory().accept(3L * (text.length - before));
        edge = IntArrays.grow(edge, size + 2);
        System.arraycopy(chars, 0, text, edge[size], chars.length);
        edge[size + 1] = edge[size] + chars.length;
        slots[slot] = ++size;
        if (2 * size > slots.length) {
            table.memory().accept(10L * slots.length);
            slots = new int[2 * slots.length];
            for (int i = 0; i < size; i++) {
                slots[slotOf(text, edge[i], edge[i + 1], false)] = i + 1;
            }
        }
    }

    /** Returns the slot that holds the label, or else the free one where it belongs. */
    private int slotOf(char[] source, int from, int to, boolean mayBeThere) {
        long hash = 1;
        for (int i = from; i < to; i++) {
            hash = (hash + source[i]) * multiplier;
            hash ^= hash >>> 29;
        }
        int mask = slots.length - 1;
        int slot = (int) ((hash * multiplier) >>> 33) & mask;
        while (slots[slot] != 0 && !(mayBeThere && holds(slots[slot] - 1, source, from, to))) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private boolean holds(int number, char[] source, int from, int to) {
        int offset = edge[number] - from;
        if (edge[number + 1] != to + offset) {
            return false;
        }
        for (int i = from; i < to; i++) {
            if (text[i + offset] != source[i]) {
                return false;
            }
        }
        return true;
    }
}
