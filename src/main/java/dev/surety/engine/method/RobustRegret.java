package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;

/** Section 3.4 of the paper: leaves the baseline only where that gains in every process of the set. */
final class RobustRegret implements Proposer {

    @Override
    public Candidate propose(Training training) {
        return Candidate.of(training.values().regret().maximiser());
    }
}
