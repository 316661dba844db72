package dev.surety.internal.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Ratio;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Bounds the change in a ratio of sums ΣN/ΣD, where D ≥ 0.
 *
 * <p>Let θ be the baseline's true ratio, and θ′ the one to beat: θ plus the margin. Then the mean of
 * {@code Y(θ) = W_π·(N - θ′·D) - W_B·(N - θ·D)} is {@code (the candidate's ratio - θ′)·E_π[D]}. θ is unknown, so the
 * first fifth of the rows gives an interval for it, and the rest tests Y at both ends. The mean of Y is linear in θ, so
 * it is least at one end, which is fixed before the test. The lower of the two bounds is therefore below the mean at
 * the true θ, and each may have the whole risk. Divided by a bound on E_π[D], it bounds the change.
 *
 * <p>Under drift the first rows' θ would not be the tested one, so the rows must be shuffled.
 *
 * <p>N is the numerator, D the denominator, and W a policy's importance weight. See "Ratios" in docs/methods.md.
 */
final class RatioProof {
    private static final double TRAINING_SHARE = 0.2;

    /** The first so much of the training part guesses θ, and the rest bounds it. */
    private static final double PILOT_SHARE = 0.15;

    /** The shares of the risk for each of the four bounds that give θ's interval, and for each side of E_π[D]. */
    private static final double INTERVAL_SHARE = 0.02;

    private static final double SCALE_SHARE = 0.01;

    private final OutcomeDraws numerator;
    private final OutcomeDraws denominator;
    private final Goal goal;
    private final Question question;
    private final Comparison both;
    private final double risk;
    private final Decisions training;
    private final Decisions test;

    /** The multiples of the two policies' numerators, and of their denominators, whose sum is bounded. */
    private record Sum(double[] ofNumerator, double[] ofDenominator) {
        Sum times(double sign) {
            return new Sum(
                    Arrays.stream(ofNumerator).map(factor -> sign * factor).toArray(),
                    Arrays.stream(ofDenominator).map(factor -> sign * factor).toArray());
        }
    }

    RatioProof(CheckInput input, Policy candidate) {
        this.question = input.question();
        Problem tested = question.problem().with(question.log(), candidate);
        this.numerator = OutcomeDraws.reward(input.hypothesis(), tested);
        this.denominator = OutcomeDraws.denominator(input.hypothesis(), tested);
        this.goal = input.hypothesis().goal();
        this.both = Comparison.of(tested, candidate);
        // A relative margin needs no bound of its own here, since the interval for θ serves.
        this.risk = input.risks().gain() - question.orderRisk() + input.risks().margin();
        UnsoundPlanException.require(
                question.ordering() == Ordering.SHUFFLED
                        && denominator.problem().returnRange().min() >= 0,
                "a ratio needs shuffled rows, and a denominator of at least 0");
        Decisions all = question.log().isOrdered()
                ? new ShuffledDecisions(input.holdOut().partition().whole())
                : new CountedDecisions(question.log(), input.progress());
        List<Decisions> parts = all.cut(TRAINING_SHARE);
        this.training = parts.get(0);
        this.test = parts.get(1);
    }

    /**
     * Returns the bounds on the change and on each policy's ratio. If the data does not show both denominators above 0,
     * there is no bound, and the change is {@code -Ratio.UNBOUNDED}.
     */
    GainCheck.Proven proven() {
        Range scale = interval(new Sum(new double[2], new double[] {1, 0}), training, test, SCALE_SHARE);
        Optional<Range> found = baselineRatio().filter(ratio -> scale.min() > 0 && ratio.magnitude() < Ratio.UNBOUNDED);
        if (found.isEmpty()) {
            return new GainCheck.Proven(
                    new ProvenBounds(-Ratio.UNBOUNDED, -Ratio.UNBOUNDED, Ratio.UNBOUNDED), side -> Double.NaN);
        }
        Range ratio = found.get();
        double mean = Math.min(meanAt(ratio.min()), meanAt(ratio.max()));
        // The true θ's margin is no less than at this end, and the mean alone decides whether the change exceeds it.
        double end = marginAt(ratio.min()) <= marginAt(ratio.max()) ? ratio.min() : ratio.max();
        double change = marginAt(end) + mean / (mean < 0 ? scale.min() : scale.max());
        boolean positive = (goal.outcome().lowerIsBetter() ? -ratio.max() : ratio.min()) >= 0;
        return new GainCheck.Proven(
                new ProvenBounds(change, ratio.min() + change, ratio.max()), side -> positive ? end : Double.NaN);
    }

    private double marginAt(double ratio) {
        return goal.margin().amount() + goal.margin().share() * (goal.outcome().lowerIsBetter() ? -ratio : ratio);
    }

    /**
     * Returns an interval for the baseline's ratio θ. With a guess g, {@code θ = g + E_B[N - g·D]/E_B[D]}. The result
     * is empty where that denominator may be 0.
     */
    private Optional<Range> baselineRatio() {
        List<Decisions> parts = training.cut(PILOT_SHARE);
        Decisions pilot = parts.get(0);
        Decisions rest = parts.get(1);
        ToDoubleFunction<OutcomeDraws> total = outcome -> pilot.rows()
                .episodeStarts()
                .mapToDouble(row -> pilot.countOf(row) * outcome.log().reward()[row])
                .sum();
        double guess = total.applyAsDouble(denominator) > 0
                ? total.applyAsDouble(numerator) / total.applyAsDouble(denominator)
                : 0;

        Range scale = interval(new Sum(new double[2], new double[] {0, 1}), pilot, rest, INTERVAL_SHARE);
        Range excess = interval(new Sum(new double[] {0, 1}, new double[] {0, -guess}), pilot, rest, INTERVAL_SHARE);
        if (!(scale.min() > 0)) {
            return Optional.empty();
        }
        Range ratio = new Range(
                guess + excess.min() / (excess.min() < 0 ? scale.min() : scale.max()),
                guess + excess.max() / (excess.max() > 0 ? scale.min() : scale.max()));
        // The ratio has the sign of the numerator, where its range settles that.
        Range sums = numerator.problem().returnRange();
        Range possible =
                new Range(sums.min() < 0 ? Double.NEGATIVE_INFINITY : 0, sums.max() > 0 ? Double.POSITIVE_INFINITY : 0);
        return Optional.of(new Range(possible.clip(ratio.min()), possible.clip(ratio.max())));
    }

    private Range interval(Sum sum, Decisions known, Decisions rows, double share) {
        return Range.of(Stream.of(Side.LOWER, Side.UPPER)
                .mapToDouble(side -> {
                    Drawn drawn = new Drawn(sum.times(side.sign()), known, rows);
                    return side.sign()
                            * rows.driftProofBound(
                                    drawn.of(rows), drawn.floor, known.moments(drawn.of(known)), share * risk);
                })
                .toArray());
    }

    /** Bounds the mean of Y(θ) from below. */
    private double meanAt(double ratio) {
        Drawn drawn = new Drawn(
                new Sum(new double[] {1, -1}, new double[] {-(ratio + marginAt(ratio)), ratio}), training, test);
        Moments known = training.moments(drawn.of(training));
        double[] draws = drawn.of(test);
        // As for PAIRED, this is taken off so that propensities that are too small cannot pass any candidate.
        double inflation = question.logger().basis() != LoggerKnowledge.Basis.LEAST
                ? 0
                : test.moments(draws).mean()
                        - test.moments(drawn.of(test, OutcomeDraws.certain(both.start())))
                                .mean();
        return test.aimedBound(
                        draws,
                        drawn.floor,
                        OutcomeDraws.betFor(known, drawn.floor / drawn.weight, test.size()),
                        known,
                        (1 - 4 * INTERVAL_SHARE - 2 * SCALE_SHARE) * risk)
                - Math.max(0, inflation);
    }

    /** The draws of one sum, with their guesses, their support and their floor taken from some known rows. */
    private final class Drawn {
        private final Sum sum;
        private final Decisions known;
        private final double[] least;
        private final double weight;
        private final double floor;

        Drawn(Sum sum, Decisions known, Decisions rows) {
            this.sum = sum;
            this.known = known;
            this.least = question.logger().leastFor(both, question.log().space(), known.pairs());
            this.weight = OutcomeDraws.largestWeight(least, Math.sqrt(rows.size()));
            this.floor = numerator.floor(sum.ofNumerator(), weight) + denominator.floor(sum.ofDenominator(), weight);
        }

        double[] of(Decisions rows) {
            return of(rows, least);
        }

        double[] of(Decisions rows, double[] support) {
            return WeightedEpisodes.sum(
                    numerator.draws(sum.ofNumerator(), weight, support, known, rows),
                    denominator.draws(sum.ofDenominator(), weight, support, known, rows));
        }
    }
}
