package dev.surety.engine.method;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import org.jspecify.annotations.Nullable;

/** The ways to propose a policy. */
public enum Method {
    /** Tries several of the others. */
    AUTO,
    NOMINAL,
    REWARD_ADJUSTED,
    ROBUST,
    AUGMENTED_ROBUST,
    ROBUST_REGRET,
    SPIBB,
    SOFT_SPIBB,
    COVERED,
    /**
     * This method reads features, which the engine does not have, so the caller learns the rules and hands them in as a
     * candidate.
     */
    LEARNED_RULES,
    APPROXIMATE_REGRET;

    public Candidate propose(Training training) {
        return requireNonNull(proposer(), "it has no proposer of its own").propose(training);
    }

    public Check defaultCheck() {
        Proposer proposer = proposer();
        return proposer == null ? Check.AUTO : proposer.defaultCheck();
    }

    public void admit(Problem problem) {
        if (this == LEARNED_RULES) {
            throw new Refusal(
                    Field.METHOD,
                    "LEARNED_RULES needs episodes and a discount above 0, or single decisions that were uploaded with %s.",
                    Message.parameter("features"));
        }
        Proposer proposer = proposer();
        if (proposer != null) {
            proposer.admit(problem);
        }
    }

    /**
     * Returns the method's proposer, or null for AUTO and LEARNED_RULES. A proposer is made only when it is needed, so
     * that code that merely names a method loads none of them.
     */
    private @Nullable Proposer proposer() {
        return switch (this) {
            case AUTO, LEARNED_RULES -> null;
            case NOMINAL -> new Nominal();
            case REWARD_ADJUSTED -> new RewardAdjusted();
            case ROBUST -> new Robust();
            case AUGMENTED_ROBUST -> new AugmentedRobust();
            case ROBUST_REGRET -> new RobustRegret();
            case SPIBB -> new Spibb();
            case SOFT_SPIBB -> new SoftSpibb();
            case COVERED -> new Covered();
            case APPROXIMATE_REGRET -> new ApproximateRegret();
        };
    }
}
