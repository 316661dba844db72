/**
 * Computes columns that read other rows of their episode. A file's rows may come in any order, so the file is copied
 * aside and read again, once for each level at which such calls are nested. Start at {@code WindowedFormula}.
 */
@NullMarked
package dev.surety.internal.format.window;

import org.jspecify.annotations.NullMarked;
