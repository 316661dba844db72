package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.proof.AimedBet;
import dev.surety.engine.proof.PairedDraws;
import dev.surety.engine.running.RewardBounds;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Ratio;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One outcome of a test's single decisions, such as a ratio's numerator or its denominator, and {@link PairedDraws} of it.
 *
 * @param problem has it as the reward. In a rollout that is the whole episode's, at its lowest
 * @param bounds present for a rollout
 */
public record OutcomeDraws(Problem problem, @Nullable RewardBounds bounds) {
    /** A pair's guess counts the mean of all rows as so many of its own. */
    private static final double SHRINKAGE = 20;

    private static final double STEPS_IN_AN_ERROR = 40;

    public static OutcomeDraws reward(Hypothesis hypothesis, Problem tested) {
        return of(tested, requireNonNull(tested.log()).reward(), tested.returnRange(), hypothesis.rewardBounds());
    }

    public static OutcomeDraws denominator(Hypothesis hypothesis, Problem tested) {
        Ratio.Denominator own = requireNonNull(hypothesis.structure().denominator());
        Log log = requireNonNull(own.problem().log());
        return of(
                tested,
                (requireNonNull(tested.log()).isOrdered() ? CountedRows.writtenOut(log) : log).reward(),
                own.problem().returnRange(),
                own.bounds());
    }

    /** Returns other values on the same rows and policies. */
    public static OutcomeDraws of(Problem tested, double[] values, Range range, @Nullable RewardBounds parts) {
        UnaryOperator<double[]> whole = later -> IntStream.range(0, later.length)
                .mapToDouble(
                        row -> range.clip(later[row] + requireNonNull(parts).earlier()[row]))
                .toArray();
        RewardBounds bounds = parts == null
                ? null
                : new RewardBounds(whole.apply(parts.low()), whole.apply(parts.high()), new double[values.length]);
        Log log = requireNonNull(tested.log()).withReward(bounds == null ? values : bounds.low());
        return new OutcomeDraws(
                new Problem(
                        tested.space(),
                        log,
                        null,
                        tested.baseline(),
                        tested.candidate(),
                        tested.declared(),
                        range,
                        range,
                        null),
                bounds);
    }

    public Log log() {
        return requireNonNull(problem.log());
    }

    /** Returns the largest weight that the known propensities allow, within a limit. */
    static double largestWeight(double[] least, double limit) {
        return Math.max(
                1,
                Math.min(
                        limit,
                        1
                                / Arrays.stream(least)
                                        .filter(chance -> chance > 0)
                                        .min()
                                        .orElse(1)));
    }

    /** Returns least propensities under which no guess is cut. */
    static double[] certain(int pairs) {
        return DoubleStream.generate(() -> 1).limit(pairs).toArray();
    }

    /** Sizes the aimed bet on so many draws from some known ones. One imagined draw keeps few of those from promising certainty. */
    static AimedBet betFor(Moments known, double imagined, double draws) {
        double variance = new Range(1e-300, 1e300)
                .clip(((known.count() > 0 ? known.count() * known.variance() : 0) + imagined * imagined)
                        / (known.count() + 1));
        return new AimedBet(variance, Math.sqrt(variance / Math.max(1, draws)) / STEPS_IN_AN_ERROR);
    }

    /** Returns how far below 0 the draws may fall, if a guess is to be cut only beyond this weight. */
    double floor(double[] factors, double weight) {
        double size = factors[0] * factors[1] > 0
                ? Math.abs(factors[0] + factors[1])
                : Math.max(Math.abs(factors[0]), Math.abs(factors[1]));
        return weight * size * problem.returnRange().width();
    }

    /** Returns {@link PairedDraws} for some rows, with guesses from others. */
    double[] draws(double[] factors, double weight, double[] least, Decisions known, Decisions drawn) {
        Sample rows = drawn.rows();
        Comparison both = Comparison.of(problem, requireNonNull(problem.candidate()));
        int[] own = both.numbersOf(log().space());
        double[] sums = new double[both.start()];
        double[] counts = new double[sums.length];
        known.rows()
                .episodeStarts()
                .filter(row -> own[log().pair()[row]] != Labels.ABSENT)
                .forEach(row -> {
                    sums[own[log().pair()[row]]] += known.countOf(row) * log().reward()[row];
                    counts[own[log().pair()[row]]] += known.countOf(row);
                });
        double usual =
                Arrays.stream(sums).sum() / Math.max(1, Arrays.stream(counts).sum());
        Arrays.setAll(
                sums,
                pair -> problem.returnRange().clip((sums[pair] + SHRINKAGE * usual) / (counts[pair] + SHRINKAGE)));
        Log worst = bounds == null ? log() : bounds.worstFor(factors, problem, problem.returnRange());
        return new PairedDraws(both, factors, floor(factors, weight), least, sums, true)
                .of(new Sample(worst, rows.order(), rows.from(), rows.to()))
                .toArray();
    }
}
