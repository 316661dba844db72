/** Forecasts, warnings and reasons. Nothing here can give an ACCEPT. */
@NullMarked
package dev.surety.engine.advice;

import org.jspecify.annotations.NullMarked;
