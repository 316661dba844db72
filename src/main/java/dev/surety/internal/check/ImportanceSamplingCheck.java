package dev.surety.internal.check;

import dev.surety.engine.Assumption;
import dev.surety.engine.check.Check;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import java.util.List;
import java.util.Optional;

/**
 * Implements IMPORTANCE_SAMPLING, which reweights whole episodes to each policy.
 *
 * <p>An episode's weight is the product of the policy's probabilities over the logger's. The check needs true
 * propensities and a candidate that never saw the tested rows, but no Markov states. {@code ImportanceSamplingProof}
 * has the argument, as does "IMPORTANCE_SAMPLING" in docs/methods.md.
 */
public final class ImportanceSamplingCheck implements GainCheck {
    @Override
    public Check name() {
        return Check.IMPORTANCE_SAMPLING;
    }

    @Override
    public Optional<Message> obstacle(Question question) {
        return Obstacle.first(
                question,
                Obstacle.BASELINE_FROM_LOG,
                Obstacle.CANDIDATE_SAW_DATA,
                Obstacle.NO_ORDER,
                Obstacle.NO_WEIGHTS,
                Obstacle.EACH_DECISION,
                Obstacle.REWARDS_UNKNOWN);
    }

    @Override
    public List<Assumption> premises(Hypothesis hypothesis, Question question) {
        return HeldOutPremises.weighted(hypothesis, question, /* readsTable= */ false);
    }

    @Override
    public Proven prove(CheckInput input, Proof proof) {
        return input.weigh(TestKind.IMPORTANCE_SAMPLING, proof);
    }
}
