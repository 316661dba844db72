package dev.surety.engine.proof;

import dev.surety.engine.order.Ordering;

/**
 * Holds what a planner chose for PAIRED, which {@link PairedProof} runs: the floor and the bets.
 *
 * @param floor no draw may fall further below 0. It is raised to the range's width
 * @param guess a guess of the gain, for the drift-proof bound
 */
public record PairedPlan(double floor, double guess, Bets bets, AimedBet aimed) {
    /** The share of the risk for the aimed bet's start. */
    private static final double START_SHARE = 0.01;

    /**
     * Bounds the mean of some draws from below. Shuffled draws meet the aimed bet, which starts from a drift-proof bound.
     * In time order that bound is all.
     *
     * @param raised each draw plus the depth, which is never negative
     */
    public double lowerBound(double[] raised, double depth, Ordering ordering, double risk) {
        boolean shuffled = ordering == Ordering.SHUFFLED;
        double bound = DriftProofBound.lowerBound(raised, depth + guess, bets, shuffled ? START_SHARE * risk : risk);
        bound = shuffled ? aimed.lowerBound(raised, bound, (1 - START_SHARE) * risk) : bound;
        return bound - depth * (1 + DriftProofBound.RELATIVE_ROUNDING);
    }
}
