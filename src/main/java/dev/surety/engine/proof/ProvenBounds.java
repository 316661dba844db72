package dev.surety.engine.proof;

/**
 * Holds the three bounds that a proof gives.
 *
 * @param improvement a lower bound on the candidate's return minus the baseline's
 * @param candidate a lower bound on the candidate's return
 * @param baseline an upper bound on the baseline's return
 */
public record ProvenBounds(double improvement, double candidate, double baseline) {

    /**
     * Combines a lower bound on the candidate's return and an upper bound on the baseline's. The gain's bound is their
     * difference, rounded down.
     */
    public static ProvenBounds between(double candidate, double baseline) {
        return new ProvenBounds(candidate == baseline ? 0 : Math.nextDown(candidate - baseline), candidate, baseline);
    }
}
