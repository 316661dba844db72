package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import java.util.Optional;
import java.util.function.Function;

/** A check of one candidate on data that had no part in choosing it. An implementation has no state. */
public interface HeldOutCheck {

    /** Settles everything about the test from the training part. */
    Plan plan(Rehearsal rehearsal, Policy candidate, double risk);

    /** Why the check cannot work on this log, if it cannot. */
    default Optional<String> obstacle(Problem problem, Logging logging) {
        return Optional.empty();
    }

    /** Whether it works on a log that is cut inside episodes, and gains from a training part even for a given candidate. */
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
