package dev.surety.engine.proof;

/**
 * A planner that goes on fitting while the test runs. What it fits is too large to store, and a stored fit could have seen the
 * outcomes, so it is run again when the plan is checked. An instance serves one test.
 *
 * @param <F> what it fits
 */
public interface RefittingPlanner<F> {

    /** As in {@link TestPlan#planner}. Any change to what it fits needs a new version, with the old one kept. */
    String version();

    /** Takes the training part first, and then each batch once it has been tested. Returns the fit for the next batch. */
    F refit(TrainingRows batch);
}
