package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;

/** One way to propose a policy. An implementation has no state. */
public interface Proposer {

    Candidate propose(Training training);

    default Check defaultCheck() {
        return Check.WORST_CASE;
    }

    /** Throws a {@link Refusal} if the method cannot work on the problem. */
    default void admit(Problem problem) {}
}
