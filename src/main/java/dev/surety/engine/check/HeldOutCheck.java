package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.proof.HoldOut;
import java.util.Optional;
import java.util.function.Function;

/**
 * A planner and its proof in one.
 *
 * @deprecated use {@link Planner} and {@link HoldOut}
 */
@Deprecated
public interface HeldOutCheck {

    /** Settles everything about the test from the training part. */
    Plan plan(Rehearsal rehearsal, Policy candidate, double risk);

    /** Returns why the check cannot work on this log, if it cannot. */
    default Optional<String> obstacle(Problem problem, Logging logging) {
        return Optional.empty();
    }

    /**
     * Returns whether the check works on a log that is cut inside episodes, and gains from a training part even for a
     * given candidate.
     */
    default boolean replays() {
        return false;
    }

    default boolean assumesMarkov() {
        return true;
    }

    default boolean isAsymptotic() {
        return false;
    }

    /**
     * A test that is ready to run.
     *
     * @param cost how far below the true improvement its bound is expected to fall
     */
    record Plan(double cost, Function<Sample, Bounds> test) {}
}
