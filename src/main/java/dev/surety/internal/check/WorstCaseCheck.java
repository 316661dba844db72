package dev.surety.internal.check;

import dev.surety.engine.Assumption;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.order.Question;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.witness.WorstCaseProof;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Premise;
import java.util.List;
import java.util.Optional;

/**
 * Implements WORST_CASE, which bounds the gain over an uncertainty set: all the processes that the data cannot rule
 * out.
 *
 * <p>The bound is derived from a witness, which is a set of value vectors. The set holds for all policies at once, so
 * the candidate may have seen the data. The check needs Markov states and a table that lists them.
 * {@link WorstCaseProof} has the argument, as does "WORST_CASE" in docs/methods.md.
 */
public final class WorstCaseCheck implements GainCheck {
    @Override
    public Check name() {
        return Check.WORST_CASE;
    }

    @Override
    public Optional<Message> obstacle(Question question) {
        return Obstacle.when(
                        question.states(Question.Statement.STATES_FROM_LOG)
                                || question.states(Question.Statement.STATES_ARE_GROUPS),
                        "it needs a table that lists the states")
                .or(() -> Obstacle.first(question, Obstacle.REWARDS_UNKNOWN));
    }

    @Override
    public List<Assumption> premises(Hypothesis hypothesis, Question question) {
        return hypothesis.problem().log() == null
                ? List.of(Premise.MARKOV.stated())
                : List.of(Premise.MARKOV.stated(), Premise.EPISODES_ALIKE.stated());
    }

    @Override
    public Proven prove(CheckInput input, Proof proof) {
        UncertainMdp set = input.estimate().set();
        Policy baseline = input.hypothesis().problem().baseline();
        return new Proven(
                WorstCaseProof.bounds(
                        set,
                        baseline,
                        proof.candidate().policy(),
                        proof.candidate().shadowPolicy(),
                        proof.witness(),
                        input.hypothesis().goal().baselineReturn()),
                side -> WorstCaseProof.baselineReturn(set, baseline, side, proof.witness()));
    }
}
