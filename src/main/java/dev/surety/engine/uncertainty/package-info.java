/** Estimation, and the sets of processes that the data cannot rule out. */
@NullMarked
package dev.surety.engine.uncertainty;

import org.jspecify.annotations.NullMarked;
