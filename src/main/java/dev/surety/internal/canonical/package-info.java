/**
 * Holds stored logs, models and the three kinds of policy in memory, with strict readers of their canonical CSV. Start
 * at {@code CanonicalLog}.
 *
 * <p>A verdict trusts this package, so its readers accept only what Surety itself writes and guess nothing. Files that
 * people upload are read elsewhere, and reach this package only as canonical bytes.
 */
@NullMarked
package dev.surety.internal.canonical;

import org.jspecify.annotations.NullMarked;
