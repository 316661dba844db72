/** Keeps the keys that sign certificates. Start at {@code SigningKeyStore}. */
@NullMarked
package dev.surety.evidence;

import org.jspecify.annotations.NullMarked;
