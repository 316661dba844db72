package dev.surety.engine.solve;

/**
 * Nature moves half the radius from the best outcomes to the worst one. That is the same as capping all values at the
 * level {@code t} above which that much mass lies: the mean is {@code Σ p·min(z, t) - moved·(t - least)}. Finding one
 * level is cheaper than sorting.
 */
final class L1Ball implements Ball {

    /** Up to about this many steps down from the top beat a selection. */
    private static final int FEW = 4;

    private final double[] values;
    private final double[] masses;
    private double moved;
    private double level;

    L1Ball(int capacity) {
        values = new double[capacity];
        masses = new double[capacity];
    }

    @Override
    public double minimise(double[] z, double[] p, int from, int size, double least, double radius) {
        moved = Math.min(1, radius / 2);
        if (moved == 1) {
            level = least;
            return least;
        }
        level = size <= 8 || size * moved <= FEW ? descend(z, p, from, size) : Double.NaN;
        if (Double.isNaN(level)) {
            level = select(z, p, from, size);
        }
        double capped = 0;
        for (int i = 0; i < size; i++) {
            capped += p[from + i] * Math.min(z[i], level);
        }
        return capped - moved * (level - least);
    }

    @Override
    public double distribute(double[] z, double[] p, int from, int size, double[] out) {
        double owed = moved;
        for (int i = 0; i < size; i++) {
            out[i] = z[i] > level ? 0 : p[from + i];
            owed -= p[from + i] - out[i];
        }
        for (int i = 0; i < size && owed > 0; i++) {
            if (z[i] == level) {
                double taken = Math.min(owed, out[i]);
                out[i] -= taken;
                owed -= taken;
            }
        }
        return moved - owed;
    }

    /** Steps down through the distinct values, or gives NaN if that takes too many steps. */
    private double descend(double[] z, double[] p, int from, int size) {
        double ceiling = Double.POSITIVE_INFINITY;
        double mass = 0;
        for (int step = 0; step < 2 * FEW; step++) {
            double top = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < size; i++) {
                top = z[i] < ceiling && z[i] > top ? z[i] : top;
            }
            if (top == Double.NEGATIVE_INFINITY) {
                return ceiling;
            }
            for (int i = 0; i < size; i++) {
                mass += z[i] == top ? p[from + i] : 0;
            }
            if (mass >= moved) {
                return top;
            }
            ceiling = top;
        }
        return Double.NaN;
    }

    /** A weighted quickselect, which keeps only the side of each pivot that holds the level. */
    private double select(double[] z, double[] p, int from, int size) {
        System.arraycopy(z, 0, values, 0, size);
        System.arraycopy(p, from, masses, 0, size);
        double wanted = moved;
        int left = size;
        while (true) {
            double pivot = values[left / 2];
            double above = 0;
            double at = 0;
            for (int i = 0; i < left; i++) {
                above += values[i] > pivot ? masses[i] : 0;
                at += values[i] == pivot ? masses[i] : 0;
            }
            boolean higher = above > wanted;
            if (!higher && above + at >= wanted) {
                return pivot;
            }
            wanted -= higher ? 0 : above + at;
            int kept = 0;
            for (int i = 0; i < left; i++) {
                values[kept] = values[i];
                masses[kept] = masses[i];
                kept += (higher ? values[i] > pivot : values[i] < pivot) ? 1 : 0;
            }
            if (kept == 0) {
                return pivot;
            }
            left = kept;
        }
    }
}
