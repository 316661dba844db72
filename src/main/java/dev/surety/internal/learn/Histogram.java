package dev.surety.internal.learn;

/** The sums of a score over some rows, for each bin of one feature. */
final class Histogram {
    final double[] sums;
    private final double[] squares;
    private final int[] counts;

    Histogram(BinnedFeature feature, double[] score, int[] rows) {
        sums = new double[feature.bins];
        squares = new double[feature.bins];
        counts = new int[feature.bins];
        for (int row : rows) {
            int bin = feature.bin[row];
            sums[bin] += score[row];
            squares[bin] += score[row] * score[row];
            counts[bin]++;
        }
    }

    RegionSearch.Total within(BinnedFeature.Condition condition) {
        return total(condition, true);
    }

    RegionSearch.Total outside(BinnedFeature.Condition condition) {
        return total(condition, false);
    }

    private RegionSearch.Total total(BinnedFeature.Condition condition, boolean holds) {
        double sum = 0;
        double square = 0;
        int rows = 0;
        for (int bin = 0; bin < sums.length; bin++) {
            if (condition.bins().get(bin) == holds) {
                sum += sums[bin];
                square += squares[bin];
                rows += counts[bin];
            }
        }
        return new RegionSearch.Total(sum, square, rows);
    }
}
