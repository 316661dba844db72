package dev.surety.internal.ingest;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.canonical.Probabilities;
import dev.surety.table.Column;
import dev.surety.table.Table;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Checks that each group of a table's probabilities sums to 1, and makes it so. */
public final class ProbabilityNormaliser {

    private static final double REPAIRABLE = 1e-3 + 1e-12;
    private static final double WORTH_A_WARNING = 1e-9;

    private final Table table;
    private final Column column;
    private final int[] order;
    private final IntFunction<String> subject;

    /**
     * Creates a normaliser for one column of probabilities.
     *
     * @param order the table's row behind each probability
     * @param subject names a group at the start of a sentence
     */
    public ProbabilityNormaliser(Table table, Column column, int[] order, IntFunction<String> subject) {
        this.table = table;
        this.column = column;
        this.order = order;
        this.subject = subject;
    }

    /** Reads the current row's probability. */
    public static double read(Table table, int cell) {
        double probability = table.current().number(cell);
        if (probability < 0) {
            table.current().fault(cell, "The probability " + Figures.full(probability) + " is negative.");
        }
        return probability;
    }

    /**
     * Normalises each group of probabilities in place.
     *
     * @param first where each group begins, and last the number of probabilities
     */
    public void normalise(double[] probability, int[] first) {
        int groups = first.length - 1;
        if (IntStream.range(0, groups)
                .allMatch(group -> Math.abs(Probabilities.sum(probability, first, group) / 100 - 1) <= REPAIRABLE)) {
            Arrays.setAll(
                    probability,
                    i -> BigDecimal.valueOf(probability[i])
                            .scaleByPowerOfTen(-2)
                            .doubleValue());
            table.findings()
                    .warn("percent", () -> "The probabilities sum to 100 throughout, and were read as percentages.");
        }
        for (int group = 0; group < groups; group++) {
            double sum = Probabilities.sum(probability, first, group);
            if (Math.abs(sum - 1) <= Probabilities.ROUNDING) {
                continue;
            }
            IntSummaryStatistics rows =
                    Arrays.stream(order, first[group], first[group + 1]).summaryStatistics();
            int named = group;
            Supplier<String> finding = () -> "%s has probabilities summing to %s (%s)"
                    .formatted(
                            subject.apply(named),
                            Figures.full(sum),
                            rows.getCount() == 1
                                    ? "line " + table.lineOf(rows.getMin())
                                    : "lines " + table.lineOf(rows.getMin()) + "-" + table.lineOf(rows.getMax()));
            if (Math.abs(sum - 1) > REPAIRABLE) {
                table.fault(rows.getMin(), column, finding.get() + ". They must sum to 1.");
            } else if (Math.abs(sum - 1) > WORTH_A_WARNING) {
                table.findings().warn("renormalised", () -> finding.get() + ". It and any like it were rescaled to 1.");
            }
            for (int i = first[group]; i < first[group + 1]; i++) {
                probability[i] /= sum;
            }
        }
        table.findings().requireNoFaults();
    }
}
