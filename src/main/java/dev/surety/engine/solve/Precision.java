package dev.surety.engine.solve;

import dev.surety.engine.mdp.Space;
import dev.surety.engine.uncertainty.UncertainMdp;

/**
 * How closely to solve, and how much to give away so that the result survives the checker's rounding.
 *
 * @param unit the rounding error of one backup, for each unit of size of its terms
 */
record Precision(double tolerance, double discount, double unit, double rewardSize) {

    static Precision of(UncertainMdp mdp, double tolerance) {
        Space space = mdp.space();
        int actions =
                space.actingStates().map(x -> space.to(x) - space.from(x)).max().orElse(0);
        boolean logarithms = mdp.rows().hasDivergence();
        double terms = mdp.rows().estimate().longestRow() + actions + 16;
        return new Precision(
                tolerance,
                mdp.discount(),
                terms * Math.ulp(1.0) * (logarithms ? 64 : 2),
                mdp.rewards().range().magnitude());
    }

    double rounding(double valueSize) {
        return unit * (valueSize + rewardSize) + Double.MIN_NORMAL;
    }

    /** What each step gives away. At discount 1 it is the ε of the strict witness inequality. */
    double slack(double valueSize) {
        return 4 * rounding(valueSize) + tolerance * (discount < 1 ? (1 - discount) / 1000 : 1e-6);
    }

    /** The residual at which the values are within the tolerance, or rounding stops further progress. */
    double goal(double valueSize) {
        return Math.max(rounding(valueSize) / 8, tolerance * (discount < 1 ? (1 - discount) / 8 : 1e-5));
    }

    /** A limit on the sweeps of one solve. Stopping there loosens the bound and keeps it sound. */
    static int sweeps(long entries) {
        return (int) Math.max(2_000, Math.min(1_000_000, 10_000_000_000L / Math.max(1, entries)));
    }
}
