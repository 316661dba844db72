/**
 * Plans the held-out tests, and solves for witnesses. None of it is trusted: a poor plan costs data, never soundness.
 * Start at {@code Planner} for plans, and at {@code WorstCase} for witnesses.
 */
@NullMarked
package dev.surety.engine.check;

import org.jspecify.annotations.NullMarked;
