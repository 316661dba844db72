package dev.surety.internal.check;

import dev.surety.engine.Assumption;
import dev.surety.engine.check.Check;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RowOrder;
import dev.surety.engine.proof.TestKind;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import java.util.List;
import java.util.Optional;

/**
 * Implements REPLAY, which simulates each policy on the logged transitions.
 *
 * <p>The bound on the gain is a lower bound on the candidate's return less an upper bound on the baseline's. The check
 * needs Markov states, an order for the rows and a candidate that never saw them, but no propensities.
 * {@code ReplayProof} has the argument, as does "REPLAY" in docs/methods.md.
 */
public final class ReplayCheck implements GainCheck {
    @Override
    public Check name() {
        return Check.REPLAY;
    }

    @Override
    public Optional<Message> obstacle(Question question) {
        return Obstacle.first(
                        question,
                        Obstacle.STATES_ARE_GROUPS,
                        Obstacle.CANDIDATE_SAW_DATA,
                        Obstacle.NO_ORDER,
                        Obstacle.REWARDS_UNKNOWN,
                        Obstacle.NO_LATER_STARTS)
                .or(
                        () -> Obstacle.when(
                                question.ordering() == Ordering.BY_TIME
                                        && question.states(Question.Statement.LOGGER_ADAPTED)
                                        && 2L
                                                        * RowOrder.tiedRows(question.log())
                                                                .cardinality()
                                                > question.log().rows(),
                                "the logger learned, and most rows share their time with another episode's (export finer times)"));
    }

    @Override
    public List<Assumption> premises(Hypothesis hypothesis, Question question) {
        return HeldOutPremises.markov(hypothesis, question, /* needsIndependence= */ false);
    }

    @Override
    public Proven prove(CheckInput input, Proof proof) {
        return new Proven(input.run(TestKind.REPLAY, proof), input::markovBaselineReturn);
    }
}
