package dev.surety.engine.solve;

import dev.surety.engine.mdp.Space;
import dev.surety.engine.uncertainty.UncertainMdp;

/**
 * How closely to solve, and how much to give away so that the result survives the checker's rounding.
 *
 * @param unit the rounding error of one backup, for each unit of size of its terms
 */
record SolverPrecision(double tolerance, double discount, double unit, double rewardSize) {

    // The checker's allowance for one backup: its further operations, and the ulps of each term with and without
    // logarithms.
    private static final int FURTHER_TERMS = 16;
    private static final int LOGARITHM_ULPS = 64;
    private static final int PLAIN_ULPS = 2;

    /** The solver and the checker each round twice on the way to a comparison. */
    private static final int ROUNDINGS = 4;

    /** Over the whole horizon, the slack takes one part in this many of the tolerance. */
    private static final int SLACK_PARTS = 1000;

    /**
     * The residual takes one part in this many of the tolerance. The rest is left for the bounds that add up several
     * solves.
     */
    private static final int GOAL_PARTS = 8;

    // At discount 1 there is no horizon to divide by, so the shares are fixed, and suit episodes of up to some thousand
    // steps.
    private static final double UNDISCOUNTED_SLACK = 1e-6;
    private static final double UNDISCOUNTED_GOAL = 1e-5;

    // A solve may read this many entries, which takes about a minute, within these numbers of sweeps.
    private static final long MOST_ENTRIES = 10_000_000_000L;
    private static final int FEWEST_SWEEPS = 2_000;
    private static final int MOST_SWEEPS = 1_000_000;

    static SolverPrecision of(UncertainMdp mdp, double tolerance) {
        Space space = mdp.space();
        int actions =
                space.actingStates().map(x -> space.to(x) - space.from(x)).max().orElse(0);
        boolean logarithms = mdp.rows().hasDivergence();
        double terms = mdp.rows().estimate().longestRow() + actions + FURTHER_TERMS;
        return new SolverPrecision(
                tolerance,
                mdp.discount(),
                terms * Math.ulp(1.0) * (logarithms ? LOGARITHM_ULPS : PLAIN_ULPS),
                mdp.rewards().range().magnitude());
    }

    double rounding(double valueSize) {
        return unit * (valueSize + rewardSize) + Double.MIN_NORMAL;
    }

    /** Returns what each step gives away. At discount 1 it is the ε of the strict witness inequality. */
    double slack(double valueSize) {
        return ROUNDINGS * rounding(valueSize)
                + tolerance * (discount < 1 ? (1 - discount) / SLACK_PARTS : UNDISCOUNTED_SLACK);
    }

    /** Returns the residual at which the values are within the tolerance, or rounding stops further progress. */
    double goal(double valueSize) {
        return Math.max(
                rounding(valueSize) / GOAL_PARTS,
                tolerance * (discount < 1 ? (1 - discount) / GOAL_PARTS : UNDISCOUNTED_GOAL));
    }

    /** Returns a limit on the sweeps of one solve. Stopping there loosens the bound and keeps it sound. */
    static int sweeps(long entries) {
        return (int) Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, MOST_ENTRIES / Math.max(1, entries)));
    }
}
