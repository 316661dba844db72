/** Cuts counted decisions into independent parts, without writing them out. */
@NullMarked
package dev.surety.internal.counts;

import org.jspecify.annotations.NullMarked;
