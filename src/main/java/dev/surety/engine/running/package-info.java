/**
 * Bounds a trial's gain with a proof that holds after every batch at once. Start at {@code RunningQuestion}.
 * {@code BatchDraws} adds a batch to the sums, and {@code Stakes} has the argument.
 */
@NullMarked
package dev.surety.engine.running;

import org.jspecify.annotations.NullMarked;
