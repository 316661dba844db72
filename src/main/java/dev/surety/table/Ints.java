package dev.surety.table;

import it.unimi.dsi.fastutil.objects.ObjectArrays;

/** A list that grows in blocks, so that it never needs room for a second copy of itself. */
public final class Ints {

    static final int SHIFT = 13;
    static final int BLOCK = 1 << SHIFT;

    private int[][] blocks = new int[16][];
    private int size;

    public void add(int value) {
        if (size % BLOCK == 0) {
            blocks = ObjectArrays.grow(blocks, (size >> SHIFT) + 1);
            blocks[size >> SHIFT] = new int[BLOCK];
        }
        set(size++, value);
    }

    public int get(int index) {
        return blocks[index >> SHIFT][index & (BLOCK - 1)];
    }

    public void set(int index, int value) {
        blocks[index >> SHIFT][index & (BLOCK - 1)] = value;
    }

    public int size() {
        return size;
    }

    /** Replaces each number that is not negative by its entry in the table. */
    public void renumber(int[] table) {
        for (int i = 0; i < size; i++) {
            set(i, get(i) < 0 ? get(i) : table[get(i)]);
        }
    }
}
