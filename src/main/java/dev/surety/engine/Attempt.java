package dev.surety.engine;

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
 */
record Attempt(@Nullable Method method, Check check, Candidate candidate, Bounds bounds, Witness witness) {}
