package dev.surety.engine.proof;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.uncertainty.Moves;

/**
 * A planner that goes on fitting while the test runs. What it fits is too large to store, and a stored fit could have seen the
 * outcomes, so it is run again when the plan is checked. An instance serves one test.
 *
 * @param <F> what it fits
 */
public interface RefittingPlanner<F> {

    /**
     * Takes the training part first, and then each batch once it has been tested. Returns the fit for the next batch.
     *
     * @param left the expected number of rows to come, over that of all so far
     */
    F refit(Moves batch, double left);

    /** Starts the planner that a plan names. Any change to what one fits needs a new version, with the old one kept. */
    interface Source {
        /** Returns the planner for PAIRED, which guesses each pair's return. */
        RefittingPlanner<double[]> paired(String version, Comparison comparison);

        RefittingPlanner<FlowPlan.Fit> flow(String version, Comparison comparison, FlowPlan plan);
    }
}
