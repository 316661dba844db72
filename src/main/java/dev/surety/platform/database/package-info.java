/**
 * Stores blobs, and runs the embedded PostgreSQL server. Start at {@code BlobStore} for the first, and at
 * {@code EmbeddedDatabase} for the second.
 */
@NullMarked
package dev.surety.platform.database;

import org.jspecify.annotations.NullMarked;
