/** Reads and writes JSON as it is stored and signed. Start at {@code StoredJson}. */
@NullMarked
package dev.surety.internal.json;

import org.jspecify.annotations.NullMarked;
