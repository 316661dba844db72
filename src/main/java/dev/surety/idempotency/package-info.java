/** Makes a retried request return what the first one made. Start at {@code IdempotencyKeys}. */
@NullMarked
package dev.surety.idempotency;

import org.jspecify.annotations.NullMarked;
