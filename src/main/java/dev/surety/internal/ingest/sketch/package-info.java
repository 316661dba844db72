/**
 * Keeps small summaries of a log's columns, and computes statistics from them. Start at {@code KeySample}.
 *
 * <p>A log may have too many rows to keep every id, so these classes keep samples that are chosen by hash. The hashes
 * are stored as {@code fingerprint/1}, and must never change.
 */
@NullMarked
package dev.surety.internal.ingest.sketch;

import org.jspecify.annotations.NullMarked;
