package dev.surety.engine.advice;

import dev.surety.engine.advice.RowSample.Indicator;
import dev.surety.engine.mdp.TimeBlocks;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Looks for outcomes, or a logger, that differ between blocks of time, with blocks of every length from a half to a thousandth. */
final class DriftScan {

    private static final int LEVELS = 10;

    /** Actions are also looked at one by one, since one may gain while another loses. */
    private static final int ACTIONS = 4;

    /** A block's sum is near enough to normal from this variance on. */
    private static final double LEAST_VARIANCE = 5;

    private final RowSample sample;
    private final int[] block;
    private final int[] actions;

    /**
     * Divides the sampled rows into blocks of time.
     *
     * @param clock each row's time
     */
    DriftScan(RowSample sample, IntToDoubleFunction clock) {
        TimeBlocks blocks = TimeBlocks.of(Arrays.stream(sample.rows).mapToDouble(clock), 1 << LEVELS);
        this.sample = sample;
        this.block = Arrays.stream(sample.rows)
                .map(row -> blocks.of(clock.applyAsDouble(row)))
                .toArray();
        this.actions = sample.log.commonActions(ACTIONS);
    }

    boolean outcomesChange(List<Indicator> outcomes, double falseAlarm) {
        double each = falseAlarm / (outcomes.size() * (actions.length + 1));
        return outcomes.stream()
                .anyMatch(outcome -> changes(outcome, sample.strata, i -> true, each)
                        || Arrays.stream(actions)
                                .anyMatch(action ->
                                        changes(outcome, sample.strata, i -> sample.actionAt(i) == action, each)));
    }

    /**
     * Returns whether the actions' frequencies within states change over time. This test sees smaller changes than the
     * one that settles the order, which has to be exact.
     */
    boolean loggerChanges(double falseAlarm) {
        int[] states = sample.states();
        return Arrays.stream(actions)
                .anyMatch(action -> changes(
                        sample.indicator(i -> true, i -> sample.actionAt(i) == action),
                        states,
                        i -> true,
                        falseAlarm / actions.length));
    }

    /**
     * Returns whether the marks change over time, by a chi-square test on the blocks' sums of the marks, each less its
     * stratum's share.
     */
    private boolean changes(Indicator indicator, int[] strata, IntPredicate counts, double falseAlarm) {
        byte[] marks = indicator.values();
        IntToDoubleFunction residual = indicator.residuals(strata);
        double[] sums = new double[1 << LEVELS];
        double[] expected = new double[sums.length];
        double[] seen = new double[sums.length];
        double run = 0;
        for (int i = 0; i < marks.length; i++) {
            if (marks[i] >= 0 && counts.test(i)) {
                double share = marks[i] - residual.applyAsDouble(i);
                run += marks[i] - share;
                expected[block[i]] += share * (1 - share);
            }
            // An episode's rows may be alike, so its sum counts as one draw.
            if (sample.endsSegment(i) || block[i + 1] != block[i]) {
                sums[block[i]] += run;
                seen[block[i]] += run * run;
                run = 0;
            }
        }
        return atAnyLevel(TimeBlocks.tree(sums), TimeBlocks.tree(expected), TimeBlocks.tree(seen), falseAlarm / LEVELS);
    }

    private static boolean atAnyLevel(double[] sums, double[] expected, double[] seen, double falseAlarm) {
        return IntStream.rangeClosed(1, LEVELS).anyMatch(level -> {
            double[] terms = IntStream.range(1 << level, 2 << level)
                    .filter(i -> expected[i] >= LEAST_VARIANCE)
                    .mapToDouble(i -> sums[i] * sums[i] / Math.max(expected[i], seen[i]))
                    .toArray();
            return terms.length > 0
                    && ChiSquaredDistribution.of(terms.length)
                                    .survivalProbability(Arrays.stream(terms).sum())
                            <= falseAlarm;
        });
    }
}
