/**
 * Checks signed evidence again with the kernel. Start at {@code Reproved}, which is reached from
 * {@code certification.Verifier}. Verdicts trust this package.
 */
@NullMarked
package dev.surety.internal.verify;

import org.jspecify.annotations.NullMarked;
