/** The proof for a policy that is known only by its probability of each logged action. */
@NullMarked
package dev.surety.engine.scored;

import org.jspecify.annotations.NullMarked;
