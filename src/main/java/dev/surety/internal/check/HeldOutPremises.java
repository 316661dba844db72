package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Assumption;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Premise;
import java.util.ArrayList;
import java.util.List;

/** The premises that the held-out checks share: those of testing on other rows, and those of their two families. */
final class HeldOutPremises {
    private HeldOutPremises() {}

    /**
     * Returns the premises of a check that reads the log as draws from a Markov process.
     *
     * @param needsIndependence whether episodes must be independent even in time order
     */
    static List<Assumption> markov(Hypothesis hypothesis, Question question, boolean needsIndependence) {
        List<Assumption> premises = heldOut(hypothesis, question, needsIndependence);
        premises.add(Premise.MARKOV.stated());
        if (!question.log().isOneStep()
                && !question.states(Question.Statement.ROWS_FOLLOW_OUTCOMES)
                && Partition.needsCutAtRow(question.log(), question.isSortedByTime())) {
            premises.add(Premise.ROWS_FIXED.stated());
        }
        if (question.ordering() != Ordering.SHUFFLED) {
            premises.add(Premise.EPISODES_ALIKE.stated());
        }
        return premises;
    }

    /**
     * Returns the premises of a check that reweights the logged episodes.
     *
     * @param readsTable whether it takes the probabilities from a given table, and not from the log's column
     */
    static List<Assumption> weighted(Hypothesis hypothesis, Question question, boolean readsTable) {
        Logger logger = hypothesis.question().logger();
        List<Assumption> premises = heldOut(hypothesis, question, !logger.adapted());
        if (!hypothesis.framing().isOpen()) {
            premises.add(Premise.LOSS_BOUND_MARKOV.stated());
        }
        if (hypothesis.structure().arms() != null) {
            premises.add(Premise.ROLLOUT.stated());
        } else if (logger instanceof Logger.Known) {
            premises.add(Premise.PROPENSITIES.statedAs("The logging policy made the logged decisions."));
        } else if (readsTable || requireNonNull(hypothesis.problem().log()).propensity() == null) {
            premises.add(Premise.PROPENSITIES.statedAs("The baseline made the logged decisions."));
        } else {
            premises.add(Premise.PROPENSITIES.stated());
        }
        if (question.ordering() != Ordering.SHUFFLED && !question.states(Question.Statement.EACH_DECISION)) {
            premises.add(Premise.TESTED_PERIOD.stated(
                    isGiven(hypothesis) ? "all but any that planned the test" : "those after the training part"));
        }
        return premises;
    }

    /** Returns the premises of a check with weights whose guesses count on what is known of the logger beforehand. */
    static List<Assumption> controlled(Hypothesis hypothesis, Question question) {
        LoggerKnowledge logger = question.logger();
        List<Assumption> premises = weighted(hypothesis, question, logger.basis() == LoggerKnowledge.Basis.GIVEN);
        if (logger.basis() == LoggerKnowledge.Basis.LEARNED) {
            premises.add(Premise.LOGGER_TABLE.stated());
        }
        if (logger.least() > 0) {
            premises.add(Premise.MIN_PROPENSITY.stated(Figures.full(logger.least())));
        }
        return premises;
    }

    private static List<Assumption> heldOut(Hypothesis hypothesis, Question question, boolean needsIndependence) {
        List<Assumption> premises = new ArrayList<>(
                List.of(Premise.BASELINE_UNSEEN.stated(), Premise.STEP_ORDER.stated(), Premise.FIXED_SIZE.stated()));
        boolean shuffled = question.ordering() == Ordering.SHUFFLED;
        if (question.states(Question.Statement.EACH_DECISION)) {
            premises.add(Premise.NO_CARRY_OVER.stated());
            premises.add(Premise.REWARD_BEFORE_NEXT_ACTION.stated());
            if (question.log().time() != null) {
                premises.add(Premise.TIME_ORDER.stated());
            }
        } else if (shuffled) {
            premises.add(
                    Premise.EPISODES_ALIKE.statedAs(
                            "The episodes are independent draws of the logged period's traffic, and the claim is about that period as a whole."));
            premises.add(Premise.LOGGED_USERS.stated());
        } else {
            premises.add(Premise.TIME_ORDER.stated());
        }
        if (shuffled || needsIndependence) {
            premises.add(Premise.INDEPENDENT_EPISODES.stated());
        }
        if (question.problem().discount() > 0 && question.log().isOneStep()) {
            premises.add(Premise.NONE_GOES_ON.stated());
        }
        int rivals = hypothesis.framing().rivals();
        if (rivals > 0) {
            premises.add(Premise.ONE_OF_THE_ARMS.stated(Figures.count(rivals)));
        } else if (isGiven(hypothesis)) {
            premises.add(Premise.CANDIDATE_UNSEEN.stated());
        }
        return premises;
    }

    /** Returns whether the caller supplied the candidate, so that Surety cannot know what it has seen. */
    private static boolean isGiven(Hypothesis hypothesis) {
        return hypothesis.problem().candidate() != null && !hypothesis.framing().isFitted();
    }
}
