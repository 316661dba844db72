/**
 * Estimates a decision process, and builds the set of processes that the data cannot rule out. Start at
 * {@code Estimate}. The set itself is an {@code UncertainMdp}.
 */
@NullMarked
package dev.surety.engine.uncertainty;

import org.jspecify.annotations.NullMarked;
