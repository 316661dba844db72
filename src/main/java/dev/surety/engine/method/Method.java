package dev.surety.engine.method;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import org.jspecify.annotations.Nullable;

/** The ways to propose a policy. */
@SuppressWarnings("ImmutableEnumChecker") // Proposers have no state.
public enum Method {
    /** Tries several of the others. */
    AUTO(null),
    NOMINAL(new Nominal()),
    REWARD_ADJUSTED(new RewardAdjusted()),
    ROBUST(new Robust()),
    AUGMENTED_ROBUST(new AugmentedRobust()),
    ROBUST_REGRET(new RobustRegret()),
    SPIBB(new Spibb()),
    SOFT_SPIBB(new SoftSpibb()),
    COVERED(new Covered()),
    /** It reads features, which the engine does not have, so the caller learns the rules and hands them in as a candidate. */
    LEARNED_RULES(null);

    private final @Nullable Proposer proposer;

    Method(@Nullable Proposer proposer) {
        this.proposer = proposer;
    }

    public Candidate propose(Training training) {
        return requireNonNull(proposer, "it has no proposer of its own").propose(training);
    }

    public Check defaultCheck() {
        return proposer == null ? Check.AUTO : proposer.defaultCheck();
    }

    public void admit(Problem problem) {
        if (this == LEARNED_RULES) {
            throw new Refusal(
                    "method", "LEARNED_RULES needs a log of single decisions that was uploaded with ?features=.");
        }
        if (proposer != null) {
            proposer.admit(problem);
        }
    }
}
