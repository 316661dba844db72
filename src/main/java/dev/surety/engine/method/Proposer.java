package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Problem;

/** One way to propose a policy. An implementation has no state. */
public interface Proposer {

    Candidate propose(Training training);

    /** Throws a {@link Refusal} if the method cannot work on the problem. */
    default void admit(Problem problem) {}
}
