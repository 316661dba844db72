/**
 * Defines the request and the certificate as they are signed. Start at {@code CertificationRequest} and
 * {@code CertificateBody}. {@link Verifier} checks signed evidence again without the service.
 */
@NullMarked
package dev.surety.certification;

import org.jspecify.annotations.NullMarked;
