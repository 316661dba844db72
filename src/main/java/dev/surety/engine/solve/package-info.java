/**
 * Computes values by Bellman backups and iteration. This code is tuned and not trusted: the witness checker confirms
 * what it returns. Start at {@code Solver}.
 */
@NullMarked
package dev.surety.engine.solve;

import org.jspecify.annotations.NullMarked;
