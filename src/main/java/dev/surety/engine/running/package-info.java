/** The proof that holds after every batch of a trial. */
@NullMarked
package dev.surety.engine.running;

import org.jspecify.annotations.NullMarked;
