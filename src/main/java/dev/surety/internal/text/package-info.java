/**
 * Holds the rules about text that both the verifier and the readers of file formats need. They are kept apart from
 * both, so that neither has to reach into the other. Start at {@code NameFolding} for column names, and at
 * {@code DateParser} for dates.
 */
@NullMarked
package dev.surety.internal.text;

import org.jspecify.annotations.NullMarked;
