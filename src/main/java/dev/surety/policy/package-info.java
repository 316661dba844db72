/**
 * Stores policies, and serves their routes. Start at {@code PolicyController}.
 *
 * <p>Reading an uploaded policy is the job of {@code dev.surety.internal.ingest.policy}, and loading a stored one that
 * of {@code dev.surety.internal.canonical}.
 */
@NullMarked
package dev.surety.policy;

import org.jspecify.annotations.NullMarked;
