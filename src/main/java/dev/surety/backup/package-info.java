/** Copies the whole database out, and restores such a copy. */
@NullMarked
package dev.surety.backup;

import org.jspecify.annotations.NullMarked;
