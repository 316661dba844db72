/**
 * Reads an uploaded log, starting at {@code LogReader}.
 *
 * <p>{@code RawLog} holds the validated cells in file order. {@code EpisodeAssembler} or {@code UnitFolder} puts them
 * in order, and {@code LogTable} writes the canonical form. Columns that are not stored are sampled on the way, so that
 * {@code UploadFindings} can warn of rows that are not independent, and a fingerprint can recognise the rows later.
 */
@NullMarked
package dev.surety.internal.ingest.log;

import org.jspecify.annotations.NullMarked;
