/** Trials: their batches, their looks and their routes. */
@NullMarked
package dev.surety.trial;

import org.jspecify.annotations.NullMarked;
