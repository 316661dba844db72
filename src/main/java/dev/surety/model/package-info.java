/**
 * Stores models, and serves their routes. Start at {@code ModelController}.
 *
 * <p>Reading an uploaded model is the job of {@code dev.surety.internal.ingest.model}, and loading a stored one that of
 * {@code dev.surety.internal.canonical}.
 */
@NullMarked
package dev.surety.model;

import org.jspecify.annotations.NullMarked;
