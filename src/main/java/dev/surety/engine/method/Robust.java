package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.Solution;

/** The paper's Algorithm 2: the policy with the best worst case. */
final class Robust implements Proposer {

    @Override
    public Candidate propose(Training training) {
        Solution optimum = training.values().optimum(Side.LOWER);
        return Candidate.of(optimum.policy(), optimum.values());
    }
}
