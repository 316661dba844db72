package dev.surety.internal.check;

import dev.surety.engine.Assumption;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.FlowProof;
import dev.surety.engine.proof.TestKind;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import java.util.List;
import java.util.Optional;

/**
 * Implements FLOW, which bounds the difference of the returns with one weighted sum of Bellman errors.
 *
 * <p>It needs Markov states, an order for the rows and a candidate that never saw them, but no propensities. The
 * baseline may have at most 50,000 rows. {@link FlowProof} has the argument, as does "FLOW" in docs/methods.md.
 */
public final class FlowCheck implements GainCheck {
    /** The proof keeps sums for each of the baseline's rows, so this limits its memory. */
    private static final int MOST_PAIRS = 50_000;

    @Override
    public Check name() {
        return Check.FLOW;
    }

    @Override
    public Optional<Message> obstacle(Question question) {
        return Obstacle.first(
                        question,
                        Obstacle.NO_PLAN,
                        Obstacle.DECLARED_BASELINE_RETURN,
                        Obstacle.STATES_ARE_GROUPS,
                        Obstacle.CANDIDATE_SAW_DATA,
                        Obstacle.NO_ORDER,
                        Obstacle.REWARDS_UNKNOWN)
                .or(() -> Obstacle.when(
                        question.problem().baseline().takenPairs().length > MOST_PAIRS,
                        "the baseline has more than %s rows",
                        Figures.count(MOST_PAIRS)))
                .or(() -> Obstacle.first(question, Obstacle.NO_LATER_STARTS));
    }

    @Override
    public List<Assumption> premises(Hypothesis hypothesis, Question question) {
        return HeldOutPremises.markov(hypothesis, question, /* needsIndependence= */ false);
    }

    @Override
    public Proven prove(CheckInput input, Proof proof) {
        return new Proven(input.run(TestKind.FLOW, proof), input::markovBaselineReturn);
    }
}
