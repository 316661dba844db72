package dev.surety.job;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.transaction.annotation.Transactional;

/** Each update returns how many rows it changed, which is 0 if someone else has already ended the job. */
@Transactional
public interface JobRepository extends JpaRepository<Job, UUID> {

    @Modifying
    @Query(
            "update Job set status = RUNNING, progress = 0, attempts = attempts + 1 where id = :id and status in (QUEUED, RUNNING)")
    int start(UUID id);

    /** Gives back an attempt that ended through no fault of the job's. */
    @Modifying
    @Query("update Job set status = QUEUED, progress = 0, attempts = attempts - 1 where id = :id and status = RUNNING")
    int requeue(UUID id);

    @Modifying
    @Query("update Job set status = RUNNING, progress = :progress where id = :id and status in (QUEUED, RUNNING)")
    int report(UUID id, double progress);

    @Modifying
    @Query(
            "update Job set status = SUCCEEDED, progress = 1, finishedAt = :now where id = :id and status in (QUEUED, RUNNING)")
    int succeed(UUID id, Instant now);

    /** Forgets the jobs that the transaction has read, so that reading this one again shows how it ended. */
    @Modifying(clearAutomatically = true)
    @Query(
            "update Job set status = :status, failure = :failure, finishedAt = :now where id = :id and status in (QUEUED, RUNNING)")
    int end(UUID id, JobStatus status, @Nullable String failure, Instant now);

    /** Sets a failed job running again, since a later batch of a trial does the work of one that failed. */
    @Modifying
    @Query("update Job set status = RUNNING, failure = null where id = :id and status = FAILED")
    int revive(UUID id);

    long countByStatus(JobStatus status);
}
