/** The plain checker that confirms every worst-case bound. It shares no code with the solver. */
@NullMarked
package dev.surety.engine.witness;

import org.jspecify.annotations.NullMarked;
