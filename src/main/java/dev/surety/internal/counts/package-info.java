/** Cuts counted decisions at random into independent parts, without writing them out. Start at {@code Thinning}. */
@NullMarked
package dev.surety.internal.counts;

import org.jspecify.annotations.NullMarked;
