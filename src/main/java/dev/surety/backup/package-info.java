/** Copies the whole database out, and restores such a copy. Start at {@code DatabaseBackup}. */
@NullMarked
package dev.surety.backup;

import org.jspecify.annotations.NullMarked;
