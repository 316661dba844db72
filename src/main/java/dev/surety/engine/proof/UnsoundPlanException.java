package dev.surety.engine.proof;

import java.util.Arrays;

/** A plan lies outside what the proofs cover. */
public final class UnsoundPlanException extends RuntimeException {

    private static final long serialVersionUID = 1;

    public UnsoundPlanException(String why) {
        super("The plan is refused: " + why + ".");
    }

    /** Refuses the plan unless a condition holds. Write the condition so that NaN fails it. */
    public static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new UnsoundPlanException(otherwise);
        }
    }

    /**
     * Refuses shares that are not positive or sum to more than 1 beyond rounding, and returns the divisor that brings
     * their sum to at most 1.
     */
    static double requireShares(double[] shares, String name) {
        double sum = Arrays.stream(shares).sum();
        double rounding = 1e-12;
        require(
                Arrays.stream(shares).allMatch(share -> share > 0) && sum <= 1 + rounding,
                name + " must be positive, and sum to at most 1");
        return Math.max(1, sum);
    }
}
