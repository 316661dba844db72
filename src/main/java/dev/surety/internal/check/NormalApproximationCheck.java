package dev.surety.internal.check;

import dev.surety.engine.Assumption;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.NormalApproximation;
import dev.surety.engine.order.Question;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Premise;
import java.util.List;
import java.util.Optional;

/**
 * Implements NORMAL_APPROXIMATION, a one-sided z-test on the difference of the two returns in the test part's model.
 *
 * <p>The test proves nothing. It runs the rough solver through {@link NormalApproximation#bounds}, outside the trusted
 * code, and its premise makes the guarantee ASYMPTOTIC. See "NORMAL_APPROXIMATION" in docs/methods.md.
 */
public final class NormalApproximationCheck implements GainCheck {
    @Override
    public Check name() {
        return Check.NORMAL_APPROXIMATION;
    }

    @Override
    public Optional<Message> obstacle(Question question) {
        return Obstacle.first(
                question,
                Obstacle.STATES_ARE_GROUPS,
                Obstacle.CANDIDATE_SAW_DATA,
                Obstacle.NO_ORDER,
                Obstacle.REWARDS_UNKNOWN);
    }

    @Override
    public List<Assumption> premises(Hypothesis hypothesis, Question question) {
        List<Assumption> premises = HeldOutPremises.markov(
                hypothesis, question, !hypothesis.question().logger().adapted());
        premises.add(Premise.NORMAL_ERROR.stated());
        return premises;
    }

    @Override
    public Proven prove(CheckInput input, Proof proof) {
        return new Proven(
                NormalApproximation.bounds(
                        input.question(),
                        input.holdOut().partition().test(),
                        proof.candidate().policy(),
                        input.risks().gain(),
                        input.progress()),
                input::markovBaselineReturn);
    }
}
