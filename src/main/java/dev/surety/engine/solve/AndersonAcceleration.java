package dev.surety.engine.solve;

import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * AndersonAcceleration acceleration of a fixed-point iteration: each step goes to the mix of the last few images whose residuals
 * cancel best. It falls back to the best point so far when that stops paying, so on a contraction it converges.
 */
final class AndersonAcceleration {

    /** How many steps are mixed. More would cost memory, and make the mix ill-conditioned. */
    private static final int MEMORY = 4;

    /** Steps without a better residual, after which the mix is forgotten. */
    private static final int PATIENCE = 25;

    /** A residual this many times the best one is taken for divergence. */
    private static final double DIVERGING = 1e3;

    /** Added to the diagonal, as a share of it, so that nearly equal steps can still be mixed. */
    private static final double RIDGE = 1e-10;

    private final int size;
    private final double[][] residualChange;
    private final double[][] imageChange;
    private final double[][] gram = new double[MEMORY][MEMORY];
    private final double[] lastProducts = new double[MEMORY];
    private final double[] image;
    private final double[] lastImage;
    private final double[] residual;
    private final double[] best;

    AndersonAcceleration(int size) {
        this.size = size;
        residualChange = new double[MEMORY][size];
        imageChange = new double[MEMORY][size];
        image = new double[size];
        lastImage = new double[size];
        residual = new double[size];
        best = new double[size];
    }

    /**
     * Moves the point towards the map's fixed point, until no entry changes by more than the goal.
     *
     * @param map writes the image of its first argument into its second
     * @return the steps taken
     */
    int converge(BiConsumer<double[], double[]> map, double[] point, double goal, int limit) {
        double least = Double.POSITIVE_INFINITY;
        int stored = -1;
        int stalled = 0;
        int steps = 0;
        while (steps < limit && least > goal) {
            steps++;
            map.accept(point, image);
            double change = Vectors.distance(point, image);
            if (change < least) {
                least = change;
                stalled = 0;
                System.arraycopy(image, 0, best, 0, size);
            } else if (++stalled > PATIENCE || !(change < DIVERGING * least)) {
                System.arraycopy(best, 0, point, 0, size);
                stored = -1;
                stalled = 0;
                continue;
            }
            remember(point, Math.floorMod(stored, MEMORY));
            stored++;
            extrapolate(point, Math.min(stored, MEMORY), Math.floorMod(stored - 1, MEMORY));
        }
        System.arraycopy(best, 0, point, 0, size);
        return steps;
    }

    private void remember(double[] point, int slot) {
        double[] residuals = residualChange[slot];
        double[] images = imageChange[slot];
        for (int i = 0; i < size; i++) {
            double now = image[i] - point[i];
            residuals[i] = now - residual[i];
            images[i] = image[i] - lastImage[i];
            residual[i] = now;
            lastImage[i] = image[i];
        }
    }

    private void extrapolate(double[] point, int count, int newest) {
        double[] mix = new double[count];
        for (int j = 0; j < count; j++) {
            // The newest change is this residual less the last, so one product for each stored change gives both.
            mix[j] = Vectors.dot(residualChange[j], residual);
            gram[j][newest] =
                    j == newest ? Vectors.dot(residualChange[j], residualChange[j]) : mix[j] - lastProducts[j];
            gram[newest][j] = gram[j][newest];
            lastProducts[j] = mix[j];
        }
        System.arraycopy(image, 0, point, 0, size);
        if (leastSquares(mix)) {
            for (int j = 0; j < count; j++) {
                Vectors.addScaled(point, -mix[j], imageChange[j]);
            }
        }
    }

    /** Solves the lightly regularised normal equations in place, and tells whether that worked. */
    private boolean leastSquares(double[] mix) {
        int count = mix.length;
        double[][] matrix = new double[count][];
        for (int j = 0; j < count; j++) {
            matrix[j] = gram[j].clone();
            matrix[j][j] *= 1 + RIDGE;
        }
        for (int pivot = 0; pivot < count; pivot++) {
            for (int j = 0; j < count; j++) {
                if (j != pivot) {
                    double factor = matrix[j][pivot] / matrix[pivot][pivot];
                    Vectors.addScaled(matrix[j], -factor, matrix[pivot]);
                    mix[j] -= factor * mix[pivot];
                }
            }
        }
        for (int j = 0; j < count; j++) {
            mix[j] /= matrix[j][j];
        }
        return Arrays.stream(mix).allMatch(Double::isFinite);
    }
}
