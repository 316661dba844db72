/** Answers how large a rollout must be, from a few numbers or from a stored log. Start at {@code Forecaster}. */
@NullMarked
package dev.surety.forecast;

import org.jspecify.annotations.NullMarked;
