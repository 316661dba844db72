package dev.surety.internal.check;

import dev.surety.engine.Assumption;
import dev.surety.engine.check.Check;
import dev.surety.engine.order.Question;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Premise;
import java.util.List;
import java.util.Optional;

/**
 * Implements STEPWISE, a doubly robust check that weights each reward by only the steps up to it, and subtracts a guess
 * of the remaining return at every step.
 *
 * <p>It needs true propensities, and a horizon or a discount below 1, but no Markov states. {@link StepwiseDraws} has
 * the formula and the argument, as does "STEPWISE" in docs/methods.md.
 */
public final class StepwiseCheck implements GainCheck {
    @Override
    public Check name() {
        return Check.STEPWISE;
    }

    @Override
    public Optional<Message> obstacle(Question question) {
        return Obstacle.toGuesses(question)
                .or(() -> Obstacle.first(question, Obstacle.EACH_DECISION))
                .or(() -> Obstacle.when(
                        question.states(Question.Statement.SCORED),
                        "it needs an outside model's choices, and not only its probability of the logged action"))
                .or(() -> Obstacle.when(
                        question.problem().discount() == 1 && !question.states(Question.Statement.HAS_HORIZON),
                        "it needs %s, or a discount below 1",
                        Field.HORIZON));
    }

    @Override
    public List<Assumption> premises(Hypothesis hypothesis, Question question) {
        List<Assumption> premises = HeldOutPremises.controlled(hypothesis, question);
        premises.add(Premise.REWARD_BEFORE_NEXT_ACTION.stated());
        return premises;
    }

    @Override
    public Proven prove(CheckInput input, Proof proof) {
        StepwiseProof stepwise = input.stepwise(proof);
        return new Proven(
                stepwise.bounds(input.risks().gain() - input.question().orderRisk()),
                side -> stepwise.baseline(side, input.risks().margin()));
    }
}
