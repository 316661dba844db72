package dev.surety.engine.advice;

import dev.surety.engine.advice.RowSample.Indicator;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.message.Message;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for anything besides the state and the action that predicts an outcome. */
final class MarkovScan {

    private static final String WEIGH = "use true propensities and the check IMPORTANCE_SAMPLING.";

    private static final String EARLIER_REWARDS = "the episode's earlier rewards";

    /** The last bits of a state's number tell most states apart. */
    private static final int STATE_BITS = 4;

    private final RowSample sample;
    private final Log log;
    private final int[] state;
    private final double[] stateReward;
    private final List<Indicator> outcomes;

    /**
     * This is the commonest action of the whole log. A pair's own commonest context would be the one whose episode
     * stayed longest, which is an outcome.
     */
    private final int commonAction;

    MarkovScan(RowSample sample) {
        this.sample = sample;
        this.log = sample.log;
        this.state = log.space().stateOfPairs();
        this.commonAction = log.commonActions(1)[0];
        this.stateReward = new double[log.space().size()];
        double[] visits = new double[stateReward.length];
        for (int row : sample.rows) {
            int x = state[log.pair()[row]];
            stateReward[x] += (log.reward()[row] - stateReward[x]) / ++visits[x];
        }
        IntUnaryOperator next = i -> log.next()[sample.rows[i]];
        IntPredicate goesOn = i -> next.applyAsInt(i) >= 0;
        // An unknown successor is not END. Leaving it out would make every episode that reaches a time limit seem to
        // end there.
        this.outcomes = Stream.of(
                        sample.aboveAverage(i -> true, i -> log.reward()[sample.rows[i]]),
                        sample.indicator(i -> true, i -> next.applyAsInt(i) == Log.END),
                        sample.commonest(goesOn, next),
                        sample.aboveAverage(goesOn, i -> stateReward[next.applyAsInt(i)]))
                .filter(Indicator::varies)
                .toList();
    }

    /**
     * Returns the outcomes that are tested: whether a reward is high, whether the episode ends, and two views of where
     * it goes.
     */
    List<Indicator> outcomes() {
        return outcomes;
    }

    /**
     * Looks for context beyond the state that predicts a pair's outcomes.
     *
     * @param adapted whether the logger learned. Its propensities then follow each pair's luck, which adds up over
     *     pairs
     */
    Optional<PremiseFinding> hiddenContext(double falseAlarm, boolean adapted) {
        BitSet high = log.rowsOfHighPropensity();
        Indicator firstAction = sample.indicator(
                i -> sample.steps[i] > 1, i -> actionOf(sample.rows[i] - sample.steps[i]) == commonAction);
        return predictor(
                        Map.of("its propensity", List.of(sample.indicator(i -> true, i -> high.get(sample.rows[i])))),
                        falseAlarm / 2,
                        !adapted)
                .or(() -> predictor(Map.of("the episode's first action", List.of(firstAction)), falseAlarm / 2, true))
                .map(name -> new PremiseFinding(
                        FindingCode.HIDDEN_CONTEXT,
                        "Within one state and action, a row's outcome goes with " + name
                                + ", so something that the state lacks matters.",
                        "Add what the logger knew to the state, or " + WEIGH));
    }

    Optional<PremiseFinding> memory(double falseAlarm) {
        IntPredicate later = i -> sample.steps[i] > 0;
        IntUnaryOperator before = i -> state[log.pair()[sample.rows[i] - 1]];
        double typical = Arrays.stream(sample.rows)
                .mapToDouble(row -> log.reward()[row])
                .average()
                .orElse(0);
        BitSet lucky = luckySoFar(typical);
        int last = Arrays.stream(sample.steps).max().orElse(0);
        Map<String, List<Indicator>> contexts = new LinkedHashMap<>();
        contexts.put(
                "the step's number",
                IntStream.concat(IntStream.iterate(1, step -> step < last, step -> 2 * step), IntStream.of(last))
                        .mapToObj(step -> sample.indicator(i -> true, i -> sample.steps[i] >= step))
                        .toList());
        contexts.put(
                "the previous state",
                Stream.concat(
                                Stream.of(
                                        sample.aboveAverage(later, i -> stateReward[before.applyAsInt(i)]),
                                        sample.indicator(
                                                later, i -> before.applyAsInt(i) == state[log.pair()[sample.rows[i]]])),
                                IntStream.range(0, STATE_BITS)
                                        .mapToObj(bit ->
                                                sample.indicator(later, i -> (before.applyAsInt(i) >> bit & 1) == 1)))
                        .toList());
        contexts.put(
                "the previous action",
                List.of(sample.indicator(later, i -> actionOf(sample.rows[i] - 1) == commonAction)));
        contexts.put(
                EARLIER_REWARDS,
                List.of(
                        sample.indicator(later, i -> log.reward()[sample.rows[i] - 1] > typical),
                        sample.indicator(later, i -> lucky.get(sample.rows[i]))));
        return predictor(contexts, falseAlarm, true)
                .map(name -> new PremiseFinding(
                        FindingCode.NOT_MARKOV,
                        "Within one state and action, a row's outcome goes with " + name
                                + ", so the states are not Markov.",
                        "Add what is missing to the state, or " + WEIGH
                                + (name.equals(EARLIER_REWARDS)
                                        ? Message.of(
                                                        " If each episode is a user who kept one action, name the user with %s instead.",
                                                        Message.parameter("unit"))
                                                .toString()
                                        : "")));
    }

    /** Returns the rows whose episode has so far paid more than is typical. */
    private BitSet luckySoFar(double typical) {
        BitSet lucky = new BitSet();
        double excess = 0;
        for (int row = 0; row < log.rows(); row++) {
            excess = log.starts().get(row) ? 0 : excess + log.reward()[row - 1] - typical;
            lucky.set(row, excess > 0);
        }
        return lucky;
    }

    private Optional<String> predictor(Map<String, List<Indicator>> contexts, double falseAlarm, boolean pooled) {
        double each = falseAlarm
                / (outcomes.size()
                        * (double) contexts.values().stream()
                                .flatMap(List::stream)
                                .filter(Indicator::varies)
                                .count());
        return contexts.entrySet().stream()
                .filter(named -> named.getValue().stream()
                        .filter(Indicator::varies)
                        .anyMatch(context -> outcomes.parallelStream()
                                .anyMatch(
                                        outcome -> new Association(sample, context, outcome).isEvident(each, pooled))))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private int actionOf(int row) {
        return log.space().action()[log.pair()[row]];
    }
}
