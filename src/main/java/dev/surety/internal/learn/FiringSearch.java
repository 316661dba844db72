package dev.surety.internal.learn;

import dev.surety.internal.learn.BinnedFeature.Condition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Finds the few conditions under which one action gains most, if it is taken only where they first hold in an episode.
 *
 * <p>Such a rule is worth the sum of the scores of the rows on which it first fires. A logger seldom tries the action, so
 * that sum is noisy. The later rows that meet the conditions show much the same effect, and are pooled with them as far as
 * the two agree.
 */
final class FiringSearch {
    private static final int MOST_CONDITIONS = 3;

    /** A rule that fires in a smaller share of the episodes is not worth a condition. */
    private static final double LEAST_SHARE = 0.01;

    /** First firings count on their own once they differ from the pooled rows by more than so many standard errors. */
    private static final double AGREEMENT = 2;

    /** A check takes about 1.9 of its standard errors off the gain, on a few more episodes than are here. */
    private static final double TEST_ERRORS = 1.7;

    /** A region's estimate is lowered by one standard error, and by so many more for each condition. */
    private static final double ERRORS_PER_CONDITION = 0.6;

    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private final List<BinnedFeature> features;
    private final Scores scores;
    private final double leastFirings;

    /**
     * What the action would bring on each row.
     *
     * @param gain an estimate of what it gains there over the baseline
     * @param reach how much of the horizon is left for that gain
     * @param displaced what an earlier rule gains later in the episode, and would lose with its cap used up. It is NaN where that rule has fired already
     */
    record Scores(int[] episode, double[] gain, double[] reach, double[] displaced) {}

    /** Sums over all the rows that meet some conditions, and over those of them that fire. */
    static final class Total {
        private double gain;
        private double squares;
        private double reach;
        private double firstGain;
        private double firstSquares;
        private double firstReach;
        private double displaced;
        private int firings;

        /** Returns the estimated gain of the firings, before what they displace. */
        double gross() {
            double pooled = gain * part();
            return pooled + ownShare() * (firstGain - pooled);
        }

        /** Returns whether the gain lies a standard error of the first firings above 0. */
        boolean looksBetter() {
            return gross() > Math.sqrt(firstVariance());
        }

        double firstReach() {
            return firstReach;
        }

        /** Returns the net gain, less so many of the estimate's standard errors. */
        double lessErrors(double errors) {
            return gross() - displaced - errors * Math.sqrt(variance());
        }

        /**
         * Returns that gain times the square of the chance that a check proves it, which prefers a likely ACCEPT to a
         * bold rule. Where that gain is not positive, it returns the shortfall in standard errors.
         */
        double merit(double errors) {
            double net = lessErrors(errors);
            if (!(net > 0)) {
                return variance() > 0 ? net / Math.sqrt(variance()) : Double.NEGATIVE_INFINITY;
            }
            double chance = NORMAL.cumulativeProbability(
                    (net - TEST_ERRORS * Math.sqrt(firstVariance())) / Math.sqrt(firstVariance() + variance()));
            return net * chance * chance;
        }

        private double variance() {
            double pooled = squares * part() * part();
            return pooled + ownShare() * Math.max(0, firstVariance() - pooled);
        }

        private double part() {
            return reach > 0 ? firstReach / reach : 0;
        }

        private double firstVariance() {
            return Math.max(firstSquares, squares * part());
        }

        private double ownShare() {
            double apart = firstGain - gain * part();
            return apart == 0
                    ? 0
                    : Math.max(
                            0,
                            1
                                    - AGREEMENT
                                            * AGREEMENT
                                            * Math.max(0, firstVariance() - squares * part() * part())
                                            / (apart * apart));
        }
    }

    /**
     * Holds some conditions, with the rows that meet them and their total.
     *
     * @param rows all that meet the conditions
     */
    record Region(List<Condition> conditions, int[] rows, Total total) {
        /**
         * Returns the region's merit, discounted for the breadth of its conditions. The more freely a region was
         * chosen, the better it looks by chance.
         */
        double merit() {
            return total.merit(errorsFor(
                    conditions.stream().mapToDouble(Condition::breadth).sum()));
        }
    }

    FiringSearch(List<BinnedFeature> features, Scores scores, long episodes) {
        this.features = features;
        this.scores = scores;
        this.leastFirings = LEAST_SHARE * (double) episodes;
    }

    /** Returns the region with the most merit, which may be below 0. */
    Region within(int[] open) {
        List<Condition> conditions = new ArrayList<>();
        Region best = region(open, conditions);
        for (int round = 0; round < MOST_CONDITIONS; round++) {
            Optional<Condition> next = bestCut(best.rows(), conditions.size());
            if (next.isEmpty()) {
                break;
            }
            conditions.add(next.get());
            // Each earlier condition was chosen without the later ones.
            for (int older = conditions.size() - 1; older > 0; older--) {
                conditions.remove(0);
                bestCut(region(open, conditions).rows(), conditions.size()).ifPresent(conditions::add);
            }
            // A condition that another on the same feature implies says nothing.
            List.copyOf(conditions)
                    .forEach(wide -> conditions.removeIf(each ->
                            each.equals(wide) && conditions.stream().anyMatch(other -> other.isNarrowerThan(wide))));
            Region narrower = region(open, conditions);
            if (!(narrower.merit() > best.merit())) {
                break;
            }
            best = narrower;
        }
        return best;
    }

    private static double errorsFor(double breadth) {
        return 1 + ERRORS_PER_CONDITION * breadth;
    }

    /**
     * Returns the best condition to add, if there is one.
     *
     * @param earlier how many conditions the rows have met already
     */
    private Optional<Condition> bestCut(int[] rows, int earlier) {
        Condition best = null;
        double most = Double.NEGATIVE_INFINITY;
        for (BinnedFeature feature : features) {
            double[] sums = new double[feature.bins];
            Arrays.stream(rows).forEach(row -> sums[feature.bin[row]] += scores.gain()[row]);
            List<Condition> conditions = feature.conditions(sums);
            Total[] totals = totals(feature, conditions, rows);
            for (int i = 0; i < totals.length; i++) {
                double merit =
                        totals[i].merit(errorsFor(earlier + conditions.get(i).breadth()));
                if (totals[i].firings >= leastFirings && merit > most) {
                    most = merit;
                    best = conditions.get(i);
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /**
     * Returns the total of each condition on one feature. One pass serves all of a feature's conditions: a row fires
     * for those that hold on it, and held on no earlier row of its episode.
     */
    private Total[] totals(BinnedFeature feature, List<Condition> conditions, int[] rows) {
        Total[] totals = Stream.generate(Total::new).limit(conditions.size()).toArray(Total[]::new);
        Total[] ofBins = Stream.generate(Total::new).limit(feature.bins).toArray(Total[]::new);
        long[][] holding = new long[feature.bins][conditions.size() / Long.SIZE + 1];
        for (int i = 0; i < totals.length; i++) {
            int place = i;
            conditions.get(i).bins().stream()
                    .forEach(bin -> holding[bin][place / Long.SIZE] |= 1L << (place % Long.SIZE));
        }
        long[] fired = new long[holding[0].length];
        int episode = -1;
        for (int row : rows) {
            pool(ofBins[feature.bin[row]], row);
            if (scores.episode()[row] != episode) {
                episode = scores.episode()[row];
                Arrays.fill(fired, 0);
            }
            for (int word = 0; word < fired.length && !Double.isNaN(scores.displaced()[row]); word++) {
                long fresh = holding[feature.bin[row]][word] & ~fired[word];
                fired[word] |= fresh;
                for (; fresh != 0; fresh &= fresh - 1) {
                    fire(totals[word * Long.SIZE + Long.numberOfTrailingZeros(fresh)], row);
                }
            }
        }
        for (int i = 0; i < totals.length; i++) {
            Total total = totals[i];
            conditions.get(i).bins().stream().mapToObj(bin -> ofBins[bin]).forEach(bin -> {
                total.gain += bin.gain;
                total.squares += bin.squares;
                total.reach += bin.reach;
            });
        }
        return totals;
    }

    private Region region(int[] open, List<Condition> conditions) {
        int[] rows = open;
        for (Condition condition : conditions) {
            rows = Arrays.stream(rows).filter(condition::holds).toArray();
        }
        Total total = new Total();
        int episode = -1;
        for (int row : rows) {
            pool(total, row);
            if (scores.episode()[row] != episode && !Double.isNaN(scores.displaced()[row])) {
                episode = scores.episode()[row];
                fire(total, row);
            }
        }
        return new Region(List.copyOf(conditions), rows, total);
    }

    private void pool(Total total, int row) {
        total.gain += scores.gain()[row];
        total.squares += scores.gain()[row] * scores.gain()[row];
        total.reach += scores.reach()[row];
    }

    private void fire(Total total, int row) {
        total.firstGain += scores.gain()[row];
        total.firstSquares += scores.gain()[row] * scores.gain()[row];
        total.firstReach += scores.reach()[row];
        total.displaced += scores.displaced()[row];
        total.firings++;
    }
}
