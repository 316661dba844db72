package dev.surety.engine.proof;

/**
 * What a proof gives.
 *
 * @param improvement below the candidate's return minus the baseline's
 * @param candidate below the candidate's return
 * @param baseline above the baseline's return
 */
public record ProvenBounds(double improvement, double candidate, double baseline) {

    /** From a bound on each policy, with the difference rounded down. */
    public static ProvenBounds between(double candidate, double baseline) {
        return new ProvenBounds(candidate == baseline ? 0 : Math.nextDown(candidate - baseline), candidate, baseline);
    }
}
