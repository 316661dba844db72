/** Bellman backups and iteration. This code is tuned and not trusted: the witness checker confirms what it returns. */
@NullMarked
package dev.surety.engine.solve;

import org.jspecify.annotations.NullMarked;
