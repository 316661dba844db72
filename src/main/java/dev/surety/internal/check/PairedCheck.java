package dev.surety.internal.check;

import dev.surety.engine.Assumption;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.PairedDraws;
import dev.surety.engine.proof.TestKind;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.Hypothesis;
import java.util.List;
import java.util.Optional;

/**
 * Implements PAIRED, which bets on a doubly robust draw of the gain.
 *
 * <p>Let w be the candidate's probability less the baseline's, μ the logger's, and q a guess of the reward. A single
 * decision with action A and reward r gives {@code Y = Σ w·q + w(A)/μ(A)·(r - q(A))}, which is 0 wherever the policies
 * agree. The check needs true propensities, and for episodes the logger's table, but no Markov states.
 *
 * <p>{@link PairedDraws} has the argument, as does "PAIRED" in docs/methods.md. {@link EachDecisionProof},
 * {@link RatioProof} and {@link CountedProof} handle their special cases.
 */
public final class PairedCheck implements GainCheck {
    @Override
    public Check name() {
        return Check.PAIRED;
    }

    @Override
    public Optional<Message> obstacle(Question question) {
        return (question.states(Question.Statement.STAYS_COUNTED)
                        ? Obstacle.toGuessesOnCounts(question)
                        : Obstacle.toGuesses(question))
                .or(() -> Obstacle.when(
                        !question.problem().isOneStep() && question.logger().basis() == LoggerKnowledge.Basis.LEAST,
                        "for episodes it needs the logger's table, as from %s",
                        Field.LOGGING_POLICY))
                .or(() ->
                        question.states(Question.Statement.EACH_DECISION) && !question.states(Question.Statement.SCORED)
                                ? Optional.empty()
                                : Obstacle.first(question, Obstacle.REWARDS_UNKNOWN));
    }

    @Override
    public List<Assumption> premises(Hypothesis hypothesis, Question question) {
        return HeldOutPremises.controlled(hypothesis, question);
    }

    @Override
    public Proven prove(CheckInput input, Proof proof) {
        if (input.question().states(Question.Statement.EACH_DECISION)) {
            return EachDecisionProof.of(input, proof);
        } else if (input.hypothesis().structure().denominator() != null) {
            return new RatioProof(input, proof.candidate().policy()).proven();
        } else if (input.question().states(Question.Statement.STAYS_COUNTED)) {
            return new CountedProof(input, proof.candidate().policy()).proven();
        }
        Proven proven = input.weigh(TestKind.PAIRED, proof);
        Arms arms = input.hypothesis().structure().arms();
        return arms == null
                ? proven
                : new ArmReturns(arms, input.question().log())
                        .beside(proven.bounds().improvement(), input.risks());
    }
}
