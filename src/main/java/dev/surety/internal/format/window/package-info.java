/**
 * Computed columns that read other rows of their episode. A file's rows may come in any order, so it is copied aside and read
 * again, once for each level at which such calls stand within each other.
 */
@NullMarked
package dev.surety.internal.format.window;

import org.jspecify.annotations.NullMarked;
