/**
 * Takes a request to a stored and signed certificate, and keeps the ledger of the risk spent. Start at
 * {@code CertificationSubmitter}, and go on to {@code CertificationRunner} and {@code CertificateIssuer}.
 */
@NullMarked
package dev.surety.issuing;

import org.jspecify.annotations.NullMarked;
