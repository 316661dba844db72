/**
 * Holds the exceptions that say why a request was not carried out, in terms that know nothing of HTTP. Start at
 * {@code RequestException}.
 */
@NullMarked
package dev.surety.platform.error;

import org.jspecify.annotations.NullMarked;
