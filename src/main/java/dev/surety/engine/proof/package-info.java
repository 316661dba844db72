/**
 * Runs a held-out test from its plan, and gives the bound. For any plan chosen without the test rows, the bound is
 * sound or the plan is refused. Start at {@code HoldOut}, and read {@code Bets} for the betting argument behind the
 * tests.
 */
@NullMarked
package dev.surety.engine.proof;

import org.jspecify.annotations.NullMarked;
