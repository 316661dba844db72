package dev.surety.table;

import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.Arrays;

/** Like {@link Ints}. A block of one repeated value, or of values that a float holds exactly, is kept in less room. */
public final class Doubles {

    private Object[] blocks = new Object[16];
    private double[] open = new double[Ints.BLOCK];
    private int size;

    public void add(double value) {
        open[size++ & (Ints.BLOCK - 1)] = value;
        if (size % Ints.BLOCK == 0) {
            blocks = ObjectArrays.grow(blocks, size >> Ints.SHIFT);
            blocks[(size >> Ints.SHIFT) - 1] = compact();
        }
    }

    public double get(int index) {
        int at = index & (Ints.BLOCK - 1);
        Object block = index >> Ints.SHIFT < size >> Ints.SHIFT ? blocks[index >> Ints.SHIFT] : open;
        return block instanceof float[] narrow
                ? narrow[at]
                : block instanceof double[] wide ? wide[at] : (Double) block;
    }

    public int size() {
        return size;
    }

    private Object compact() {
        if (Arrays.equals(open, 0, Ints.BLOCK - 1, open, 1, Ints.BLOCK)) {
            return open[0];
        }
        float[] narrow = new float[Ints.BLOCK];
        int exact = 0;
        for (; exact < Ints.BLOCK && (float) open[exact] == open[exact]; exact++) {
            narrow[exact] = (float) open[exact];
        }
        if (exact == Ints.BLOCK) {
            return narrow;
        }
        double[] full = open;
        open = new double[Ints.BLOCK];
        return full;
    }
}
