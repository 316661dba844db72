/** Findings, forecasts, warnings and reasons. They can stop an ACCEPT, and never give one. */
@NullMarked
package dev.surety.engine.advice;

import org.jspecify.annotations.NullMarked;
