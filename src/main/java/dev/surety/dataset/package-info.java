/**
 * Stores and erases logs, serves their routes, and recognises rows that a team has uploaded before. Start at
 * {@code DatasetController}.
 *
 * <p>Reading an uploaded log is the job of {@code dev.surety.internal.ingest.log}, and loading a stored one that of
 * {@code dev.surety.internal.canonical}.
 */
@NullMarked
package dev.surety.dataset;

import org.jspecify.annotations.NullMarked;
