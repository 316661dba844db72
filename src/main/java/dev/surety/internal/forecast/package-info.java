/**
 * Works out how many episodes a rollout needs. A forecast is no claim, so no verdict trusts this package. Start at
 * {@code RolloutPlan}.
 */
@NullMarked
package dev.surety.internal.forecast;

import org.jspecify.annotations.NullMarked;
