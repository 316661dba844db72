package dev.surety.engine.solve;

/**
 * Nature moves half the radius from the best outcomes to the worst one. That is the same as capping all values at the
 * level {@code t} above which that much mass lies: the mean is {@code Σ p·min(z, t) - moved·(t - least)}. Finding one
 * level is cheaper than sorting.
 */
final class L1Ball implements Ball {

    /** Rows up to this long have their index packed into the last bits of each value. */
    private static final int SHORT = 32;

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
        level = size <= SHORT ? amongBest(z, p, from, size, least) : Double.NaN;
        if (Double.isNaN(level)) {
            level = select(z, p, from, size);
        }
        double capped = 0;
        for (int i = 0; i < size; i++) {
            // Twice the part below the level, without a branch.
            double over = z[i] - level;
            capped += p[from + i] * (over - Math.abs(over));
        }
        return level + capped / 2 - moved * (level - least);
    }

    @Override
    public double distribute(double[] z, double[] p, int from, int size, double[] out) {
        double owed = moved;
        for (int i = 0; i < size; i++) {
            out[i] = z[i] > level ? 0 : p[from + i];
            owed -= p[from + i] - out[i];
        }
        // Among values that differ only in their last bits, the level may be a little low, and mass is then owed back.
        for (int i = 0; i < size && owed != 0; i++) {
            if (z[i] == level) {
                double taken = Math.min(owed, out[i]);
                out[i] -= taken;
                owed -= taken;
            }
        }
        return moved - owed;
    }

    /**
     * Returns the level if it is one of the four best values, as it mostly is, and otherwise NaN. Non-negative doubles
     * order like their bits, so the four are kept by integer arithmetic alone: mispredicted branches cost more than all
     * the rest of a backup.
     */
    private double amongBest(double[] z, double[] p, int from, int size, double least) {
        long first = 0;
        long second = 0;
        long third = 0;
        long fourth = 0;
        for (int i = 0; i < size; i++) {
            long key = (Double.doubleToRawLongBits(z[i] - least) & Long.MAX_VALUE & -SHORT) | i;
            long step = (first - key) & ((first - key) >> 63);
            first -= step;
            key += step;
            step = (second - key) & ((second - key) >> 63);
            second -= step;
            key += step;
            step = (third - key) & ((third - key) >> 63);
            third -= step;
            key += step;
            fourth -= (fourth - key) & ((fourth - key) >> 63);
        }
        double mass = 0;
        for (int rank = 0; rank < Math.min(4, size); rank++) {
            int at = (int) (rank == 0 ? first : rank == 1 ? second : rank == 2 ? third : fourth) & (SHORT - 1);
            mass += p[from + at];
            if (mass >= moved) {
                return z[at];
            }
        }
        return Double.NaN;
    }

    /** Finds the level by a weighted quickselect, which keeps only the side of each pivot that holds it. */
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
