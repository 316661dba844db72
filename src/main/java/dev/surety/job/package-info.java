/**
 * Holds the job queue, its workers, and the waiting for a job. Start at {@code JobQueue}. What a job does is up to a
 * {@link JobRunner}.
 */
@NullMarked
package dev.surety.job;

import org.jspecify.annotations.NullMarked;
