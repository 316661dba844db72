package dev.surety.engine.solve;

/** Loops over dense vectors of equal length. */
public final class Vectors {

    private Vectors() {}

    /** Returns the largest entry of {@code a - b}. */
    static double excess(double[] a, double[] b) {
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < a.length; i++) {
            most = Math.max(most, a[i] - b[i]);
        }
        return most;
    }

    static double distance(double[] a, double[] b) {
        double most = 0;
        for (int i = 0; i < a.length; i++) {
            most = Math.max(most, Math.abs(a[i] - b[i]));
        }
        return most;
    }

    static double magnitude(double[] a) {
        double most = 0;
        for (double value : a) {
            most = Math.max(most, Math.abs(value));
        }
        return most;
    }

    static double dot(double[] a, double[] b) {
        // Four sums, so that an addition need not wait for the one before.
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i + 3 < a.length; i += 4) {
            first += a[i] * b[i];
            second += a[i + 1] * b[i + 1];
            third += a[i + 2] * b[i + 2];
            fourth += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            first += a[i] * b[i];
        }
        return first + second + third + fourth;
    }

    static void addScaled(double[] target, double factor, double[] addend) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * addend[i];
        }
    }

    /** Adds the values plainly and in order, so that the sum is the same on every JDK. */
    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}
