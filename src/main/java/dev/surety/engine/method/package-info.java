/**
 * Holds the methods, each of which proposes a policy. None is trusted, since a check decides. Start at {@code Method}
 * and {@code Proposer}.
 */
@NullMarked
package dev.surety.engine.method;

import org.jspecify.annotations.NullMarked;
