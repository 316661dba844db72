/**
 * Bounds the gain of a policy that is known only by its probability of each logged action. Start at
 * {@code ScoredProof}.
 */
@NullMarked
package dev.surety.engine.scored;

import org.jspecify.annotations.NullMarked;
