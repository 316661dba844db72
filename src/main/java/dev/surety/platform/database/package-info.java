/** Blob storage and the embedded PostgreSQL server. */
@NullMarked
package dev.surety.platform.database;

import org.jspecify.annotations.NullMarked;
