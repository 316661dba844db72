package dev.surety.engine.solve;

/** Loops over dense vectors of equal length. */
final class Vectors {

    private Vectors() {}

    /** The largest entry of {@code a - b}. */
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
        double even = 0;
        double odd = 0;
        for (int i = 0; i + 1 < a.length; i += 2) {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }
        return even + odd + (a.length % 2 == 1 ? a[a.length - 1] * b[a.length - 1] : 0);
    }

    static void addScaled(double[] target, double factor, double[] addend) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * addend[i];
        }
    }
}
