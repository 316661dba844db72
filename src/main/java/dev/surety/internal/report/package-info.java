/**
 * Puts the kernel's decisions into certificates, with their reasons. Nothing here can change a verdict. Start at
 * {@code CertificateDraft}.
 */
@NullMarked
package dev.surety.internal.report;

import org.jspecify.annotations.NullMarked;
