package dev.surety.engine.advice;

import dev.surety.engine.advice.RowSample.Indicator;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.message.Message;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Looks for decisions that were exported several times, as a join leaves them: episodes that start at one time and are the same. */
final class RepeatedRowsScan {

    /** The correlation that both the action and the reward must have within a time. A good day, or a daily split, gives far less of one. */
    private static final double ALIKE = 0.5;

    /**
     * The scan needs this many shared times. Chance then correlates both the actions and the rewards in about 1 log of
     * 100,000.
     */
    private static final int FEWEST_TIES = 30;

    /** A residual this large is that of the rarer mark. A tie without one says nothing: rows with the usual mark are all alike. */
    private static final double RARER = 0.5;

    private RepeatedRowsScan() {}

    static Optional<PremiseFinding> of(RowSample sample, double alarmShare) {
        Log log = sample.log;
        double[] time = log.time();
        if (time == null) {
            return Optional.empty();
        }
        // Each further tie divides the chance of a false alarm by about the same factor.
        double fewestTies = FEWEST_TIES * (1 + Math.log(alarmShare) / Math.log(1e-5));
        IntPredicate first = i -> sample.steps[i] == 0;
        int[] starts = IntStream.range(0, sample.size()).filter(first).toArray();
        IntArrays.mergeSort(starts, (a, b) -> Double.compare(time[sample.rows[a]], time[sample.rows[b]]));
        int common = log.commonActions(1)[0];
        IntToDoubleFunction when = i -> time[sample.rows[i]];
        Indicator action = sample.indicator(first, i -> sample.actionAt(i) == common);
        Indicator reward = sample.aboveAverage(first, i -> log.reward()[sample.rows[i]]);
        return correlation(starts, fewestTies, when, action.residuals(sample.states())) >= ALIKE
                        && correlation(starts, fewestTies, when, reward.residuals(sample.strata)) >= ALIKE
                ? Optional.of(new PremiseFinding(
                        FindingCode.RANDOMISED_BY_UNIT,
                        "Rows with the same time mostly have the same action and reward too, so one decision seems to be logged several times.",
                        Message.of(
                                        "Export each decision once, or name the column that identifies it with %s and set %s.",
                                        Message.parameter("unit"), Message.parameter("unitReward", "MEAN"))
                                .toString()))
                : Optional.empty();
    }

    /**
     * Returns the correlation among residuals that share a time: 1 if those of each time are equal, and near 0 if they
     * are independent.
     */
    private static double correlation(
            int[] byTime, double fewestTies, IntToDoubleFunction when, IntToDoubleFunction residual) {
        double products = 0;
        double ifEqual = 0;
        int ties = 0;
        for (int from = 0, to = 0; from < byTime.length; from = to) {
            double sum = 0;
            double squares = 0;
            double largest = 0;
            for (; to < byTime.length && when.applyAsDouble(byTime[to]) == when.applyAsDouble(byTime[from]); to++) {
                double own = residual.applyAsDouble(byTime[to]);
                sum += own;
                squares += own * own;
                largest = Math.max(largest, Math.abs(own));
            }
            products += sum * sum - squares;
            ifEqual += (to - from - 1) * squares;
            ties += to - from > 1 && largest >= RARER ? 1 : 0;
        }
        return ties < fewestTies ? 0 : products / ifEqual;
    }
}
