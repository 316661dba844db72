package dev.surety.engine.advice;

import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Tests whether a context tells anything about an outcome once the state and the action are known. It looks in each pair, in all the
 * pairs of each action together, and in all pairs together, so that an effect is seen whether it is narrow or wide.
 *
 * <p>The statistic is the covariance within a pair, over rows of different segments only. Rows of one episode would bias it, since
 * an outcome shapes the contexts that follow. Its tail is taken from Bennett's inequality, which holds up where marks are rare.
 */
final class Association {

    private final RowSample sample;
    private final double[] covariance;
    private final double[] variance;

    Association(RowSample sample, RowSample.Indicator context, RowSample.Indicator outcome) {
        this.sample = sample;
        int pairs = sample.pairs.length;
        byte[] x = context.values();
        byte[] y = outcome.values();
        double[] count = new double[pairs];
        double[] xs = new double[pairs];
        double[] ys = new double[pairs];
        for (int i = 0; i < x.length; i++) {
            if (x[i] >= 0 && y[i] >= 0) {
                count[sample.strata[i]]++;
                xs[sample.strata[i]] += x[i];
                ys[sample.strata[i]] += y[i];
            }
        }
        variance = new double[pairs];
        for (int p = 0; p < pairs; p++) {
            double n = count[p];
            xs[p] /= Math.max(1, n);
            ys[p] /= Math.max(1, n);
            variance[p] = n < 2 ? 0 : n * n / (n - 1) * xs[p] * (1 - xs[p]) * ys[p] * (1 - ys[p]);
        }
        covariance = new double[pairs];
        // The present segment's number of rows, and its sums of x, y and x·y, for each pair that it has met.
        double[][] own = new double[4][pairs];
        IntArrayList met = new IntArrayList();
        for (int i = 0; i < x.length; i++) {
            int p = sample.strata[i];
            if (x[i] >= 0 && y[i] >= 0 && variance[p] > 0) {
                if (own[0][p]++ == 0) {
                    met.add(p);
                }
                own[1][p] += x[i] - xs[p];
                own[2][p] += y[i] - ys[p];
                own[3][p] += (x[i] - xs[p]) * (y[i] - ys[p]);
            }
            while (sample.endsSegment(i) && !met.isEmpty()) {
                int q = met.popInt();
                covariance[q] += own[3][q] + (own[1][q] * own[2][q] - own[0][q] * own[3][q]) / count[q];
                for (double[] sums : own) {
                    sums[q] = 0;
                }
            }
        }
    }

    /**
     * Returns whether the association is significant at the false-alarm level.
     *
     * @param pooled whether to look in several pairs together as well
     */
    boolean isEvident(double falseAlarm, boolean pooled) {
        Space space = sample.log.space();
        int[] actions =
                Arrays.stream(sample.pairs).map(pair -> space.action()[pair]).toArray();
        double each = falseAlarm / 3;
        return inAnyGroup(covariance.length, p -> p, each)
                || (pooled
                        && (inAnyGroup(space.actions().size(), p -> actions[p], each) || inAnyGroup(1, p -> 0, each)));
    }

    private boolean inAnyGroup(int groups, IntUnaryOperator groupOf, double falseAlarm) {
        double[] sum = new double[groups];
        double[] spread = new double[groups];
        for (int p = 0; p < covariance.length; p++) {
            sum[groupOf.applyAsInt(p)] += covariance[p];
            spread[groupOf.applyAsInt(p)] += variance[p];
        }
        double needed =
                Math.log(2 * (double) Arrays.stream(spread).filter(v -> v > 0).count() / falseAlarm);
        // One row is forgiven, as it may be the very row that defined the context: the longest episode ends at the last
        // step.
        return IntStream.range(0, groups)
                .anyMatch(g -> spread[g] > 0 && bennett(Math.abs(sum[g]) - 1, spread[g]) >= needed);
    }

    /** Minus the logarithm of the bound on a sum of terms of size at most 1. */
    private static double bennett(double excess, double variance) {
        return excess <= 0 ? 0 : (variance + excess) * Math.log1p(excess / variance) - excess;
    }
}
