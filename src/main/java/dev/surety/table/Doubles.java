package dev.surety.table;

import java.util.ArrayList;
import java.util.List;

/** Like {@link Ints}. A block of one repeated value, or of values that a float holds exactly, is kept in less room. */
public final class Doubles {

    private final List<Object> blocks = new ArrayList<>();
    private double[] open = new double[Ints.BLOCK];
    private int size;

    public void add(double value) {
        open[size++ & (Ints.BLOCK - 1)] = value;
        if (size % Ints.BLOCK == 0) {
            blocks.add(compact());
        }
    }

    public double get(int index) {
        int at = index & (Ints.BLOCK - 1);
        Object block = index >> Ints.SHIFT < blocks.size() ? blocks.get(index >> Ints.SHIFT) : open;
        return block instanceof float[] narrow
                ? narrow[at]
                : block instanceof double[] wide ? wide[at] : (Double) block;
    }

    public int size() {
        return size;
    }

    private Object compact() {
        float[] narrow = new float[Ints.BLOCK];
        boolean constant = true;
        boolean exact = true;
        for (int i = 0; i < Ints.BLOCK; i++) {
            narrow[i] = (float) open[i];
            constant &= Double.compare(open[i], open[0]) == 0;
            exact &= narrow[i] == open[i];
        }
        if (constant || exact) {
            return constant ? (Object) open[0] : narrow;
        }
        double[] full = open;
        open = new double[Ints.BLOCK];
        return full;
    }
}
