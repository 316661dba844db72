package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import dev.surety.engine.witness.Witness;
import org.jspecify.annotations.Nullable;

/**
 * A candidate and what a check proved of it.
 *
 * @param method absent for a policy trained elsewhere
 * @param margin what the bound on the improvement must exceed
 */
record Attempt(
        @Nullable Method method, Check check, Candidate candidate, Bounds bounds, double margin, Witness witness) {

    boolean holds() {
        return bounds.improvement() > margin;
    }

    /** The cap is noted in the plan, so that verification comes to the same figure. */
    Attempt cappedAt(double most) {
        return bounds.improvement() > most
                ? new Attempt(
                        method,
                        check,
                        candidate,
                        bounds.withImprovement(most),
                        margin,
                        witness.withPlan(requireNonNull(witness.plan()).cappedAt(most)))
                : this;
    }
}
