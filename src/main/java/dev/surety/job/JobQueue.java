package dev.surety.job;

import com.github.kagkarlsson.scheduler.Scheduler;
import dev.surety.platform.error.BusyException;
import dev.surety.platform.error.GoneException;
import dev.surety.platform.error.InvalidRequestException;
import java.time.Clock;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** The bounded queue of jobs, which all nodes share. */
@Component
public class JobQueue {

    private final JobRepository jobs;
    private final Scheduler scheduler;
    private final JobSettings settings;
    private final JdbcClient jdbc;
    private final Clock clock;

    JobQueue(JobRepository jobs, Scheduler scheduler, JobSettings settings, JdbcClient jdbc, Clock clock) {
        this.jobs = jobs;
        this.scheduler = scheduler;
        this.settings = settings;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Adds a job in the caller's transaction.  */
    @Transactional(propagation = Propagation.MANDATORY)
    public UUID add(Job.Order order) {
        // One submission at a time counts the queue, on every node.
        jdbc.sql("select pg_advisory_xact_lock(hashtext('surety queue'))")
                .query()
                .listOfRows();
        requireRoom();
        Job job = jobs.saveAndFlush(new Job(order, clock.instant()));
        // The new row's reference has waited for any erasure that was under way.
        if (jdbc.sql("select exists (select from dataset where id = ? and erased_at is not null)")
                .param(order.uploads().dataset())
                .query(Boolean.class)
                .single()) {
            throw new GoneException("The dataset has just been erased.");
        }
        scheduler.scheduleIfNotExists(
                JobWorker.TASK.instance(job.id().toString()).scheduledTo(clock.instant()));

        return job.id();
    }

    /** Ends a job that is waiting or running, whose worker then stops at its next checkpoint. Returns false if it had ended. */
    public boolean cancel(UUID job) {
        return jobs.end(job, JobStatus.CANCELLED, null, clock.instant()) == 1;
    }

    /** Spares a job that has just been committed the wait for this node's next poll. */
    public void wakeWorkers() {
        scheduler.triggerCheckForDueExecutions();
    }

    public void requireRoom() {
        requireRoom(1);
    }

    /** Refuses for now if the queue cannot take so many more jobs, and for good if it never could. */
    public void requireRoom(int count) {
        int most = Math.min(settings.teamQueue(), settings.queue());
        if (count > Math.max(1, most)) {
            throw new InvalidRequestException(
                    "This needs " + count + " jobs, and at most " + most + " may wait. Compare fewer candidates.");
        }
        long ofTeam = jobs.countByStatus(JobStatus.QUEUED);
        if (ofTeam + count > settings.teamQueue()) {
            throw new BusyException("The team already has " + ofTeam + " jobs waiting. Try again shortly.");
        }
        long ofAll = JobMetrics.count(jdbc, JobStatus.QUEUED);
        if (ofAll + count > settings.queue()) {
            throw new BusyException("The queue is full: " + ofAll + " jobs are waiting. Try again shortly.");
        }
    }
}
