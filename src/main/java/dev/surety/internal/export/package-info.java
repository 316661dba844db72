/**
 * Writes policies in the forms in which other systems run them, and no verdict depends on it. Start at
 * {@link Deployment}, which says what is to run. {@code Translator} follows each name in its conditions back to the
 * team's own columns, and builds the conditions in a {@code Language}, which gives each operation the meaning that it
 * has in Surety. {@link SqlExport} and {@link FlagdExport} then add the choice of an action.
 */
@NullMarked
package dev.surety.internal.export;

import org.jspecify.annotations.NullMarked;
