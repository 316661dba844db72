package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Assumption;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.Question;
import dev.surety.engine.running.BatchDraws;
import dev.surety.engine.running.RunningQuestion;
import dev.surety.engine.running.RunningSums;
import dev.surety.internal.check.FeatureRegression;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Holds one goal's test on one batch of a running trial, which is a trial that is judged after every batch.
 *
 * @param order the batch's rows in their test order, as in {@link TestDesign#order}
 */
public record BatchTest(Hypothesis hypothesis, Question order) {
    public static BatchTest of(Hypothesis hypothesis) {
        return new BatchTest(hypothesis, TestOrders.of(hypothesis, EvidenceVersion.PLANNED));
    }

    /** Returns why the batch cannot be reweighted, as a clause, if it cannot. */
    public Optional<Message> obstacle() {
        Log log = requireNonNull(hypothesis.problem().log());
        if (order.states(Question.Statement.STAYS_COUNTED) && check() == Check.PAIRED) {
            return Optional.empty();
        }
        Check strictest = hypothesis.question().dynamics().eachDecision() ? Check.PAIRED : Check.IMPORTANCE_SAMPLING;
        return !log.isOrdered() && log.isOneStep() && log.transitions() > CountedRows.MOST_ROWS
                ? Optional.of(
                        Message.of("its counts are too large to write out, and PAIRED cannot test them as they are"))
                : EvidenceVersion.CURRENT.check(strictest).obstacle(order);
    }

    /** Returns the check whose draws the trial bets on. */
    public Check check() {
        return hypothesis.question().dynamics().eachDecision()
                        || (hypothesis.framing().scores() == null
                                && hypothesis.problem().discount() == 0)
                ? Check.PAIRED
                : Check.IMPORTANCE_SAMPLING;
    }

    /**
     * Returns what the trial asks of this goal: its range of returns, its margin and the scale of its stakes.
     *
     * @param guardrail whether falling short of the margin is harm even where that is above 0
     */
    public RunningQuestion asked(boolean guardrail) {
        Goal goal = hypothesis.goal();
        return new RunningQuestion(
                hypothesis.problem().returnRange(),
                goal.margin().amount(),
                goal.margin().share(),
                goal.outcome().lowerIsBetter(),
                guardrail,
                order.states(Question.Statement.STAYS_COUNTED)
                        ? RunningQuestion.depthFor(order.log().transitions())
                        : null);
    }

    public BatchDraws draws(RunningQuestion asked, RunningSums sums) {
        return new BatchDraws(order, hypothesis.framing().scores(), asked, sums)
                .within(hypothesis.rewardBounds())
                .reading(own -> new FeatureRegression(hypothesis.covariates(), own));
    }

    /** Returns what the batch's draws rest on, given the trial's findings so far. */
    public List<Assumption> premises(List<PremiseFinding> findings) {
        Hypothesis writtenOut =
                new Hypothesis(hypothesis.question(), order.problem(), hypothesis.provenance(), hypothesis.structure());
        List<Assumption> ofCheck = EvidenceVersion.CURRENT.check(check()).premises(writtenOut, order);
        return Premises.ofBatch(Stream.concat(
                        Premises.of(writtenOut, ofCheck, false).stream(),
                        Premises.waiving(hypothesis.question(), findings).stream())
                .toList());
    }
}
