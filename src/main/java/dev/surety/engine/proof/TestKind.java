package dev.surety.engine.proof;

import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RowOrder;
import java.util.Optional;

/** The tests of one candidate on rows that had no part in choosing it, and what each needs. */
public enum TestKind {
    REPLAY,
    IMPORTANCE_SAMPLING,
    /** It has no proof. It only takes its rows from {@link HoldOut}. */
    NORMAL_APPROXIMATION,
    PAIRED,
    FLOW;

    public boolean assumesMarkov() {
        return this != IMPORTANCE_SAMPLING && this != PAIRED;
    }

    /** Whether it works on a log that is cut inside episodes. */
    public boolean replays() {
        return this == REPLAY || this == FLOW;
    }

    /** Whether it goes on fitting during the test, and so needs little training. */
    public boolean refits() {
        return this == PAIRED || this == FLOW;
    }

    public boolean isAsymptotic() {
        return this == NORMAL_APPROXIMATION;
    }

    /** Why the test would not be sound here, if it would not. */
    public Optional<String> obstacle(Question question) {
        if (refits() && question.ordering() == Ordering.RELEASED) {
            return Optional.of("it needs a plan");
        }
        if (refits() && question.baselineReturn() != null) {
            return Optional.of("it bounds the difference itself, so baselineReturn must be left out");
        }
        if (question.states(Question.Statement.BASELINE_FROM_LOG) && !assumesMarkov()) {
            return Optional.of("the baseline was made from this log's frequencies, which inflates its weights");
        }
        if (question.states(Question.Statement.STATES_ARE_GROUPS) && assumesMarkov()) {
            return Optional.of("it needs policies that read only a state, and a log that has one");
        }
        if (question.states(Question.Statement.CANDIDATE_SAW_DATA)) {
            return Optional.of("the candidate may have seen this data (set candidateSawData: false if it has not)");
        }
        return RowOrder.obstacle(question).or(() -> switch (this) {
            case REPLAY -> ReplayProof.obstacle(question);
            case IMPORTANCE_SAMPLING -> ImportanceSamplingProof.obstacle(question);
            case PAIRED -> PairedProof.obstacle(question);
            case FLOW -> FlowProof.obstacle(question);
            case NORMAL_APPROXIMATION -> Optional.empty();
        });
    }
}
