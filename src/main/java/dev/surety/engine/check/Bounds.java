package dev.surety.engine.check;

/**
 * What a check proves. They all hold together, at the check's confidence.
 *
 * @param improvement below the candidate's return minus the baseline's
 * @param candidate below the candidate's return
 * @param baseline above the baseline's return
 */
public record Bounds(double improvement, double candidate, double baseline) {

    /** From a bound on each policy, with the difference rounded down. */
    public static Bounds between(double candidate, double baseline) {
        return new Bounds(candidate == baseline ? 0 : Math.nextDown(candidate - baseline), candidate, baseline);
    }

    public Bounds withImprovement(double other) {
        return new Bounds(other, candidate, baseline);
    }
}
