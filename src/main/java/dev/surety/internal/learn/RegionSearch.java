package dev.surety.internal.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds the few conditions that mark out where one change gains most. */
final class RegionSearch {
    private static final int MOST_CONDITIONS = 3;

    /** A condition must cut off rows that lose by this many standard errors. A wrong cut costs little, so it is low. */
    private static final double CUT_ERRORS = 1.8;

    /** Fewer rows than this share are not worth a condition. */
    private static final double LEAST_SHARE = 0.01;

    private final List<BinnedFeature> features;
    private final double[] gain;

    /** The gain of some rows: its sum, and the sum of its squares. */
    record Total(double sum, double squares, int rows) {
        static Total of(double[] score, int[] rows) {
            double sum = 0;
            double squares = 0;
            for (int row : rows) {
                sum += score[row];
                squares += score[row] * score[row];
            }
            return new Total(sum, squares, rows.length);
        }

        double lessErrors(double errors) {
            return sum - errors * Math.sqrt(squares);
        }
    }

    record Region(List<BinnedFeature.Condition> conditions, int[] rows, Total total) {
        /**
         * Returns the region's gain less some standard errors. The more freely a region was chosen, the better it looks
         * by chance.
         */
        double surplus() {
            double breadth = conditions.stream()
                    .mapToDouble(BinnedFeature.Condition::breadth)
                    .sum();
            return total.lessErrors(1 + 1.8 * Math.sqrt(breadth));
        }
    }

    /**
     * Creates a search over the features.
     *
     * @param gain each row's estimate of what the change gains on it
     */
    RegionSearch(List<BinnedFeature> features, double[] gain) {
        this.features = features;
        this.gain = gain;
    }

    /** Returns the narrowest region that stands out from chance, if any does. */
    Optional<Region> within(int[] open) {
        List<BinnedFeature.Condition> conditions = new ArrayList<>();
        List<Region> found = new ArrayList<>(List.of(region(open, conditions)));
        while (conditions.size() < MOST_CONDITIONS) {
            Optional<BinnedFeature.Condition> next =
                    bestCut(found.get(found.size() - 1).rows(), open.length);
            if (next.isEmpty()) {
                break;
            }
            conditions.add(next.get());
            // Each earlier condition was chosen without the later ones.
            for (int older = conditions.size() - 1; older > 0; older--) {
                conditions.remove(0);
                bestCut(region(open, conditions).rows(), open.length).ifPresent(conditions::add);
            }
            Region narrower = region(open, conditions);
            if (!(narrower.total().sum() > found.get(found.size() - 1).total().sum())) {
                break;
            }
            found.add(narrower);
        }
        return found.stream().filter(region -> region.surplus() > 0).reduce((wider, narrower) -> narrower);
    }

    private Optional<BinnedFeature.Condition> bestCut(int[] rows, int open) {
        Total whole = Total.of(gain, rows);
        BinnedFeature.Condition best = null;
        double most = 0;
        for (BinnedFeature feature : features) {
            Histogram gains = new Histogram(feature, gain, rows);
            for (BinnedFeature.Condition condition : feature.conditions(gains.sums)) {
                Total outside = gains.outside(condition);
                Total cut = new Total(-outside.sum(), outside.squares(), outside.rows());
                boolean large = Math.min(cut.rows(), whole.rows() - cut.rows()) >= LEAST_SHARE * open;
                double kept = whole.sum() + cut.sum();
                if (large && kept > most && cut.lessErrors(CUT_ERRORS * Math.sqrt(condition.breadth())) > 0) {
                    most = kept;
                    best = condition;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    private Region region(int[] open, List<BinnedFeature.Condition> conditions) {
        int[] rows = open;
        for (BinnedFeature.Condition condition : conditions) {
            rows = Arrays.stream(rows).filter(condition::holds).toArray();
        }
        return new Region(List.copyOf(conditions), rows, Total.of(gain, rows));
    }
}
