package dev.surety.internal.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.internal.counts.Moments;
import java.util.List;
import java.util.Optional;

/**
 * Runs PAIRED on counts that are too large to write out. Of n decisions, a random part of about {@code √(1000·n)}, and
 * at most 5%, gives the guesses, the floor and the size of the bets. Each counted row then has one draw, whatever its
 * count, and {@link CountedDecisions} bounds their mean. See "Counts of any size" in docs/methods.md.
 *
 * <p>If the logger changes over time, the decisions are independent but not alike. The cut is still sound, and the
 * bound is the drift-proof one. If it learned as it went, only its first periods may train.
 */
final class CountedProof {
    private static final double[] GAIN = {1, -1};

    /** Of n decisions, {@code √(TRAINING_SCALE·n)} train: 1.6% of 4 million, and 3 million of 10 billion. */
    private static final double TRAINING_SCALE = 1000;

    private static final double MOST_TRAINING_SHARE = 0.05;

    private final CheckInput.Risks risks;
    private final Question question;
    private final OutcomeDraws outcome;
    private final Decisions training;
    private final Decisions test;
    private final double[] least;
    private final double weight;

    CountedProof(CheckInput input, Policy candidate) {
        Optional<Restatement> cells =
                CountedLogger.of(input.hypothesis(), input.question()).map(CountedLogger::refined);
        this.risks = input.risks();
        this.question = cells.map(Restatement::question).orElse(input.question());
        Policy tested = cells.map(own -> own.candidate(candidate)).orElse(candidate);
        Log log = question.log();
        this.outcome =
                OutcomeDraws.reward(input.hypothesis(), question.problem().with(log, tested));
        CountedDecisions all = new CountedDecisions(log, input.progress());
        double share = Math.min(MOST_TRAINING_SHARE, Math.sqrt(TRAINING_SCALE / all.size()));
        List<Decisions> parts =
                question.states(Question.Statement.LOGGER_ADAPTED) ? all.cutInTime(share) : all.cut(share);
        this.training = parts.get(0);
        this.test = parts.get(1);
        this.least =
                question.logger().leastFor(Comparison.of(question.problem(), tested), log.space(), training.pairs());
        // A deeper floor cuts fewer guesses, and holds the stakes further down.
        this.weight = OutcomeDraws.largestWeight(least, Math.max(4, Math.sqrt(Math.sqrt(all.size()))));
    }

    /** Returns the bounds on the gain and on each policy's return, each clipped to what the range of returns allows. */
    GainCheck.Proven proven() {
        Range returns = outcome.problem().returnRange();
        double[] draws = draws(GAIN, test);
        double floor = outcome.floor(GAIN, weight);
        Moments known = training.moments(draws(GAIN, training));
        double gain = question.ordering() == Ordering.SHUFFLED
                ? test.aimedBound(
                        draws, floor, OutcomeDraws.betFor(known, returns.width(), test.size()), known, risks.gain())
                : test.driftProofBound(draws, floor, known, risks.gain());
        return new GainCheck.Proven(
                new ProvenBounds(
                        new Range(-returns.width(), returns.width()).clip(gain - inflation(draws)),
                        returnOf(new double[] {1, 0}, Side.LOWER, risks.gain()),
                        returnOf(new double[] {0, -1}, Side.UPPER, risks.gain())),
                side -> returnOf(new double[] {0, side.sign()}, side, risks.margin()));
    }

    private double returnOf(double[] factors, Side side, double risk) {
        Range returns = outcome.problem().returnRange();
        // A return's draws lie around the return, and not around 0, so the floor must reach that much further.
        double floor = outcome.floor(factors, weight) + returns.magnitude();
        return returns.clip(side.sign()
                * test.driftProofBound(draws(factors, test), floor, training.moments(draws(factors, training)), risk));
    }

    /**
     * Returns how much cutting the guesses has raised the draws' mean, or 0. It is taken off the bound, so that
     * propensities that are too small cannot pass any candidate.
     */
    private double inflation(double[] draws) {
        if (question.logger().basis() != LoggerKnowledge.Basis.LEAST) {
            return 0;
        }
        double[] uncut = outcome.draws(GAIN, weight, OutcomeDraws.certain(least.length), training, test);
        return Math.max(0, test.moments(draws).mean() - test.moments(uncut).mean());
    }

    private double[] draws(double[] factors, Decisions part) {
        return outcome.draws(factors, weight, least, training, part);
    }
}
