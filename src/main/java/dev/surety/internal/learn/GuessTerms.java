package dev.surety.internal.learn;

import dev.surety.engine.proof.StepwisePlan.Term;
import dev.surety.internal.check.Covariates;
import dev.surety.internal.check.Guesses;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Chooses the terms from which the return to go is guessed: a few ramps for a number, and the common labels. */
final class GuessTerms {
    /** A number gets a ramp between each two of these quantiles, so that a skewed one is followed too. */
    private static final double[] KNOTS = {0, 0.5, 0.9, 1};

    private static final int MOST_LABELS = 40;
    private static final int LONGEST_LABEL = 100;

    /** A label needs so many of the sampled rows. */
    private static final int FEWEST_ROWS = 20;

    private static final int MOST_SAMPLED = 20_000;

    private GuessTerms() {}

    /**
     * Returns the terms that go most with the outcome, without coefficients.
     *
     * @param surprise each row's return to go, less what is usual at its step
     */
    static List<Term> of(Covariates known, double[] surprise, int most) {
        int size = Math.min(MOST_SAMPLED, surprise.length);
        int[] rows = IntStream.range(0, size)
                .map(i -> (int) ((long) i * surprise.length / size))
                .toArray();
        record Ranked(Term term, double explained) {}
        return known.columns().entrySet().stream()
                .flatMap(column -> termsOf(
                        column.getKey(),
                        Arrays.stream(rows).mapToObj(column.getValue()).toList()))
                .map(term -> new Ranked(term, explained(Guesses.sizeOf(term, known), surprise, rows)))
                .filter(ranked -> ranked.explained() > 0)
                .sorted(Comparator.comparingDouble(Ranked::explained).reversed())
                .limit(most)
                .map(Ranked::term)
                .toList();
    }

    private static Stream<Term> termsOf(String column, List<Value> values) {
        double[] numbers = values.stream()
                .mapToDouble(Value::number)
                .filter(number -> !Double.isNaN(number))
                .sorted()
                .toArray();
        double[] knots = numbers.length == 0
                ? numbers
                : Arrays.stream(KNOTS)
                        .map(share -> numbers[(int) (share * (numbers.length - 1))])
                        .distinct()
                        .toArray();
        Stream<Term> labels = values.stream()
                .filter(value -> Double.isNaN(value.number()) && value.label().length() <= LONGEST_LABEL)
                .collect(Collectors.groupingBy(Value::label, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .filter(label -> label.getValue() >= FEWEST_ROWS)
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(MOST_LABELS)
                .map(label -> new Term(column, label.getKey(), 0, 0, new double[0]));
        return Stream.concat(
                IntStream.range(1, knots.length)
                        .mapToObj(i -> new Term(column, null, knots[i - 1], knots[i], new double[0])),
                labels);
    }

    /** Returns the sum of squares that a regression on this one term removes. */
    private static double explained(IntToDoubleFunction size, double[] surprise, int[] rows) {
        SimpleRegression regression = new SimpleRegression();
        Arrays.stream(rows).forEach(row -> regression.addData(size.applyAsDouble(row), surprise[row]));
        return regression.getRegressionSumSquares();
    }
}
