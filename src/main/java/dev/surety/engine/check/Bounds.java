package dev.surety.engine.check;

import dev.surety.engine.proof.ProvenBounds;

/**
 * What a check proves. They all hold together, at the check's confidence.
 *
 * @param improvement below the candidate's return minus the baseline's
 * @param candidate below the candidate's return
 * @param baseline above the baseline's return
 */
public record Bounds(double improvement, double candidate, double baseline) {

    /** Combines a bound on each policy's return, with the difference rounded down. */
    public static Bounds between(double candidate, double baseline) {
        return of(ProvenBounds.between(candidate, baseline));
    }

    public static Bounds of(ProvenBounds proven) {
        return new Bounds(proven.improvement(), proven.candidate(), proven.baseline());
    }

    public Bounds withImprovement(double other) {
        return new Bounds(other, candidate, baseline);
    }
}
