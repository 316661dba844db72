package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.MetricResult;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of changes, each drawn as an interval beside its limit. Every limit lies on the middle line.
 *
 * @param subject the heading of the first column
 */
record IntervalChart(String subject, List<Row> rows) {
    private static final double MIDDLE = 0.5;
    private static final double REACH = 0.45;

    /** Keeps one very wide interval from squeezing all the others into a point. It then runs off the edge. */
    private static final double WIDEST = 8;

    /** @param reach the distance from the limit that the picture covers on each side */
    record Row(String label, MetricResult result, double reach) {

        String tone() {
            return switch (result.status()) {
                case HOLDS -> "good";
                case LACKS_DATA -> "weak";
                case PROVED_WORSE, TOO_SMALL, LOOKS_HARMED -> "bad";
            };
        }

        /** Returns where a value lies in the picture. */
        String x(double value) {
            double share = MIDDLE + REACH * (value - centreOf(result)) / reach;
            return new BoundChart.Mark(Math.max(0, Math.min(1, share)), "").x();
        }

        /** An interval without a bound on one side runs to that edge. */
        String left() {
            return x(requireNonNullElse(result.change().atLeast(), Double.NEGATIVE_INFINITY));
        }

        String right() {
            return x(requireNonNullElse(result.change().atMost(), Double.POSITIVE_INFINITY));
        }

        /** Returns the end of the interval that must clear the limit. */
        String deciding() {
            return result.lowerIsBetter() ? right() : left();
        }

        boolean showsZero() {
            return centreOf(result) != 0 && Math.abs(centreOf(result)) <= reach;
        }
    }

    /** Returns one certificate's outcomes, each on a scale of its own. */
    static IntervalChart ofOutcomes(List<MetricResult> results) {
        return new IntervalChart(
                "Outcome",
                results.stream()
                        .map(result -> new Row(result.name(), result, reachOf(List.of(result))))
                        .toList());
    }

    /** Returns one outcome for each candidate of a comparison, all on one scale. */
    static IntervalChart ofCandidates(List<String> names, List<MetricResult> results) {
        double reach = reachOf(results);
        return new IntervalChart(
                "New policy",
                IntStream.range(0, names.size())
                        .mapToObj(i -> new Row(names.get(i), results.get(i), reach))
                        .toList());
    }

    /** Returns whether any row has an arm's plain figures. */
    boolean hasArms() {
        return rows.stream()
                .anyMatch(
                        row -> row.result().candidate() != null || row.result().baseline() != null);
    }

    private static double reachOf(List<MetricResult> results) {
        double[] each = results.stream()
                .mapToDouble(result -> Stream.of(
                                result.change().atLeast(),
                                result.change().estimate(),
                                result.change().atMost())
                        .filter(Objects::nonNull)
                        .mapToDouble(value -> Math.abs(value - centreOf(result)))
                        .max()
                        .orElseThrow())
                .sorted()
                .toArray();
        return Math.max(Double.MIN_NORMAL, Math.min(each[each.length - 1], WIDEST * each[each.length / 2]));
    }

    private static double centreOf(MetricResult result) {
        return requireNonNullElse(result.change().limit(), 0.0);
    }
}
