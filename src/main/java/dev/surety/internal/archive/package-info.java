/**
 * Reads and writes the formats of evidence: the signed envelope, the zip archive, plans and witnesses. Verdicts trust
 * its readers. Start at {@code EvidenceReader}.
 */
@NullMarked
package dev.surety.internal.archive;

import org.jspecify.annotations.NullMarked;
