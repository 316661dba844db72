package dev.surety.internal.search;

import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.WeightedEstimate;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.RandomDraws;
import dev.surety.internal.check.OutcomeDraws;
import dev.surety.internal.question.Hypothesis;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Estimates the change in a ratio of sums by the delta method. With θ the baseline's ratio, the gain in N - θ·D is the
 * change times the candidate's mean of D.
 *
 * @param linear the problem whose reward is N - θ·D
 * @param scale the candidate's estimated mean of D
 */
record RatioEstimate(GainEstimate estimate, Problem linear, double scale) {

    static RatioEstimate of(Hypothesis hypothesis, Problem tested, Policy candidate) {
        OutcomeDraws numerator = OutcomeDraws.reward(hypothesis, tested);
        OutcomeDraws denominator = OutcomeDraws.denominator(hypothesis, tested);
        // The stored order may follow the outcome, and each half of the rows gives the other its guesses.
        int[] order = RandomDraws.of("", "ratio").permutation(numerator.log().rows());
        Function<OutcomeDraws, GainEstimate> means = outcome -> outcome.log().isOrdered()
                ? WeightedEstimate.ofDecisions(
                        outcome.problem(), new Sample(outcome.log(), order, 0, order.length), candidate)
                : CountedEstimate.of(outcome.problem(), candidate);
        GainEstimate per = means.apply(denominator);
        double ratio = per.baseline() > 0 ? means.apply(numerator).baseline() / per.baseline() : 0;
        OutcomeDraws linear = OutcomeDraws.of(
                tested,
                IntStream.range(0, order.length)
                        .mapToDouble(row -> numerator.log().reward()[row]
                                - ratio * denominator.log().reward()[row])
                        .toArray(),
                numerator
                        .problem()
                        .returnRange()
                        .plus(denominator.problem().returnRange().times(-ratio)),
                null);
        GainEstimate gain = means.apply(linear);
        double scale = per.candidate() > 0 ? per.candidate() : 1;
        return new RatioEstimate(
                new GainEstimate(
                        ratio + gain.gain() / scale, ratio, () -> gain.error().getAsDouble() / scale),
                linear.problem(),
                scale);
    }
}
