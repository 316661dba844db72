/**
 * Produces findings, forecasts, warnings and reasons, which can stop an ACCEPT but never give one. Start at
 * {@code PremiseScreen}, which scans a log for evidence against a check's premises.
 */
@NullMarked
package dev.surety.engine.advice;

import org.jspecify.annotations.NullMarked;
