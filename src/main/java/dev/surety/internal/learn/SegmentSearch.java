package dev.surety.internal.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A beam search for a segment of up to three conditions that fits some budgets. Unlike {@link RegionSearch}, it also
 * follows conditions that do not pay by themselves, so it finds a segment that only two of them mark out together.
 */
final class SegmentSearch {
    private static final int MOST_CONDITIONS = 3;
    private static final int BEAM = 12;

    /** The conditions on one feature are much alike, so only so many of them may fill the beam. */
    private static final int MOST_OF_A_FEATURE = 2;

    /** Fewer rows than this share are not worth a rule. */
    private static final double LEAST_SHARE = 0.01;

    private static final double OWN_SHARE = 0.15;
    private static final double KEPT_PER_CONDITION = 0.8;
    private static final double PROMISE_KEPT_PER_CONDITION = 0.85;

    /** How many standard errors a gain needs on the training rows to pass on the others, which are fewer and differ by chance. */
    private static final NormalDistribution TEST_ERRORS = NormalDistribution.of(2.15, 1.6);

    private final List<BinnedFeature> features;
    private final double[] gain;
    private final List<Budget> budgets;
    private final int[] open;

    /**
     * Holds a segment's conditions and its gain.
     *
     * @param freedom the logarithm of about how many segments of its kind there were to choose from
     * @param affordable the share of it that all the budgets can pay for
     */
    record Segment(
            List<BinnedFeature.Condition> conditions, RegionSearch.Total gain, double freedom, double affordable) {

        /** Returns a rough chance that its gain is real, and not the best of many by luck, and that other rows will prove it. */
        double promise() {
            double errors = gain.sum() / Math.sqrt(Math.max(Double.MIN_NORMAL, gain.squares()));
            double real = 1 / (1 + Math.exp(freedom - errors * Math.abs(errors) / 2));
            return real * TEST_ERRORS.cumulativeProbability(errors);
        }

        /** Ranks by promise. Where a gain is all but certain, a condition that only fits the noise would add a little, so each has a price. */
        double merit() {
            return promise() * Math.pow(PROMISE_KEPT_PER_CONDITION, conditions.size());
        }

        /**
         * Returns the gain of its affordable share. The best of many segments looks better than it is, so this is drawn towards
         * what as many ordinary rows would gain. Each condition takes something off, since a short rule is easier to read.
         */
        double worth(double usualGainOfARow) {
            double usual = usualGainOfARow * gain.rows();
            return affordable
                    * (usual + OWN_SHARE * (gain.sum() - usual))
                    * Math.pow(KEPT_PER_CONDITION, conditions.size());
        }

        int[] rowsAmong(int[] rows) {
            return Arrays.stream(rows)
                    .filter(row -> conditions.stream().allMatch(condition -> condition.holds(row)))
                    .toArray();
        }
    }

    /**
     * Creates a search over the open rows.
     *
     * @param gain each row's estimate of what the change gains on it
     * @param open the rows that no rule has taken yet
     */
    SegmentSearch(List<BinnedFeature> features, double[] gain, List<Budget> budgets, int[] open) {
        this.features = features;
        this.gain = gain;
        this.budgets = budgets;
        this.open = open;
    }

    /** Returns the segment of all the open rows. */
    Segment whole() {
        return new Segment(
                List.of(),
                RegionSearch.Total.of(gain, open),
                0,
                budgets.stream()
                        .mapToDouble(budget -> budget.affordable(RegionSearch.Total.of(budget.cost(), open)))
                        .min()
                        .orElse(1));
    }

    /** Returns the best segment that the budgets pay for in full, if there is any. */
    Optional<Segment> best(ToDoubleFunction<Segment> merit) {
        Comparator<Segment> bestFirst = Comparator.comparingDouble(merit).reversed();
        List<Segment> beam = List.of(whole());
        List<Segment> fitting =
                new ArrayList<>(beam.stream().filter(SegmentSearch::fits).toList());
        for (int depth = 0; depth < MOST_CONDITIONS; depth++) {
            List<Segment> next = new ArrayList<>();
            for (Segment wider : beam) {
                int[] rows = wider.rowsAmong(open);
                for (BinnedFeature feature : features) {
                    List<Segment> narrower =
                            narrowed(wider, rows, feature).sorted(bestFirst).toList();
                    narrower.stream().filter(SegmentSearch::fits).findFirst().ifPresent(fitting::add);
                    next.addAll(narrower.subList(0, Math.min(MOST_OF_A_FEATURE, narrower.size())));
                }
            }
            // The same conditions in another order are the same segment.
            Set<String> seen = new HashSet<>();
            beam = next.stream()
                    .sorted(bestFirst)
                    .filter(segment -> seen.add(BinnedFeature.textOf(segment.conditions())))
                    .limit(BEAM)
                    .toList();
        }
        return fitting.stream().min(bestFirst);
    }

    /** Returns the logarithm of about how many sets of conditions like these there are. */
    static double freedomOf(List<BinnedFeature.Condition> conditions, int features) {
        return IntStream.range(0, conditions.size())
                .mapToDouble(i -> Math.log(Math.max(
                                2, features * conditions.get(i).feature().alternatives() / (i + 1.0)))
                        * conditions.get(i).breadth())
                .sum();
    }

    private static boolean fits(Segment segment) {
        return segment.affordable() == 1;
    }

    private Stream<Segment> narrowed(Segment wider, int[] rows, BinnedFeature feature) {
        Histogram gains = new Histogram(feature, gain, rows);
        List<Histogram> costs = budgets.stream()
                .map(budget -> new Histogram(feature, budget.cost(), rows))
                .toList();
        return feature.conditions(gains.sums).stream().flatMap(condition -> {
            RegionSearch.Total total = gains.within(condition);
            if (Math.min(total.rows(), rows.length - total.rows()) < Math.max(1, LEAST_SHARE * open.length)) {
                return Stream.empty();
            }
            List<BinnedFeature.Condition> conditions = Stream.concat(
                            wider.conditions().stream().filter(earlier -> !condition.isNarrowerThan(earlier)),
                            Stream.of(condition))
                    .toList();
            return Stream.of(new Segment(
                    conditions,
                    total,
                    freedomOf(conditions, features.size()),
                    IntStream.range(0, costs.size())
                            .mapToDouble(
                                    i -> budgets.get(i).affordable(costs.get(i).within(condition)))
                            .min()
                            .orElse(1)));
        });
    }
}
