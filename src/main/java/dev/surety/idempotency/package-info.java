/** Makes a retried request give what the first one made. */
@NullMarked
package dev.surety.idempotency;

import org.jspecify.annotations.NullMarked;
