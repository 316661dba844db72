/**
 * Turns the rows of an uploaded file into a canonical table, and reports what is wrong with them. Start at
 * {@code log.LogReader}: the subpackages {@code log}, {@code model} and {@code policy} each read one kind of table, and
 * this package holds the compound labels, bins, computed columns and probabilities that they share. The code is
 * forgiving, since people write these files, and it stores nothing. A verdict does not trust it: the verifier reads
 * only the canonical bytes that come out.
 */
@NullMarked
package dev.surety.internal.ingest;

import org.jspecify.annotations.NullMarked;
