package dev.surety.internal.check;

import dev.surety.engine.mdp.Range;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.engine.running.BatchDraws;
import dev.surety.engine.running.RunningQuestion;
import dev.surety.engine.running.RunningSums;
import dev.surety.engine.running.Stakes;
import dev.surety.internal.question.Hypothesis;

/**
 * Bounds the average, over a log's decisions, of the effect on each row's own reward.
 *
 * <p>The rows of one episode depend on each other, and their number depends on outcomes, so nothing here is planned.
 * The rows are met in the order in which they happened, with the fixed bets of a running trial and guesses from earlier
 * rows alone. Given the earlier rows and its own features, a row's action is drawn with its propensity, so its draw has
 * a mean of at most its effect. {@link Stakes} bounds the average of those means, however many rows there turn out to
 * be.
 *
 * <p>See "Each decision" in docs/methods.md.
 */
final class EachDecisionProof {
    private EachDecisionProof() {}

    /**
     * Returns the lower bound on the average effect, which is 0 if the range of returns has no width. Each policy's own
     * return is bounded only by that range.
     *
     * @throws UnsoundPlanException if the plan has cells
     */
    static GainCheck.Proven of(CheckInput input, Proof proof) {
        UnsoundPlanException.require(proof.plan().cells() == null, "a test of each decision takes no cells");
        Range returns = input.hypothesis().problem().returnRange();
        if (returns.width() == 0) {
            return new GainCheck.Proven(new ProvenBounds(0, returns.min(), returns.max()), side -> side.end(returns));
        }
        RunningQuestion gain = new RunningQuestion(returns, 0, 0, false, false);
        double bound = gain.answer(sums(input, gain), input.risks().gain()).lowerBound();
        return new GainCheck.Proven(new ProvenBounds(bound, returns.min(), returns.max()), side -> {
            // The sign of a relative margin tells the sums from which side to bound the baseline.
            RunningQuestion baseline = new RunningQuestion(returns, 0, -side.sign(), false, false);
            return baseline.baselineBound(sums(input, baseline), input.risks().margin());
        });
    }

    private static RunningSums sums(CheckInput input, RunningQuestion asked) {
        Hypothesis hypothesis = input.hypothesis();
        RunningSums sums = hypothesis.hasCovariates() ? RunningSums.empty().readingFeatures() : RunningSums.empty();
        new BatchDraws(input.question(), hypothesis.framing().scores(), asked, sums)
                .within(hypothesis.rewardBounds())
                .reading(own -> new FeatureRegression(hypothesis.covariates(), own))
                .add(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        input.progress().checkpoint();
        return sums;
    }
}
