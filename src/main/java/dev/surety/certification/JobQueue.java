package dev.surety.certification;

import com.github.kagkarlsson.scheduler.Scheduler;
import dev.surety.access.AuditTrail;
import dev.surety.access.IdempotencyKeys;
import dev.surety.engine.Certifier;
import dev.surety.engine.mdp.Refusal;
import dev.surety.platform.ApiException;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.StoredJson;
import dev.surety.policy.StoredPolicy;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Admits requests to the bounded queue. */
@Component
public class JobQueue {

    private final ProblemLoader loader;
    private final JobRepository jobs;
    private final CertificateRepository certificates;
    private final Scheduler scheduler;
    private final HeapBudget memory;
    private final JobSettings settings;
    private final IdempotencyKeys idempotency;
    private final AuditTrail audit;
    private final JdbcClient jdbc;
    private final Clock clock;

    JobQueue(
            ProblemLoader loader,
            JobRepository jobs,
            CertificateRepository certificates,
            Scheduler scheduler,
            HeapBudget memory,
            JobSettings settings,
            IdempotencyKeys idempotency,
            AuditTrail audit,
            JdbcClient jdbc,
            Clock clock) {
        this.loader = loader;
        this.jobs = jobs;
        this.certificates = certificates;
        this.scheduler = scheduler;
        this.memory = memory;
        this.settings = settings;
        this.idempotency = idempotency;
        this.audit = audit;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Returns once the job is in the database. */
    public UUID submit(CertificationRequest request) {
        Supplier<String> fingerprint = () -> StoredJson.write(request.withDefaults());
        Optional<UUID> earlier = idempotency.earlier(fingerprint);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        CertificationInputs inputs = loader.find(request.withDefaults());
        // Asked first too, so that a flood is turned away before its data is loaded.
        requireRoom();
        validate(inputs);
        try {
            UUID id = idempotency.once(fingerprint, () -> enqueue(inputs));
            scheduler.triggerCheckForDueExecutions();
            return id;
        } catch (DataIntegrityViolationException e) {
            throw ApiException.of(HttpStatus.CONFLICT, "An upload that the request names has just been deleted.");
        }
    }

    /** @param request with its defaults filled in */
    public record DryRun(CertificationRequest request, List<String> cautions) {}

    /** Refuses whatever {@link #submit} would find wrong with the request, and queues nothing. */
    public DryRun check(CertificationRequest request) {
        CertificationInputs inputs = loader.find(request.withDefaults());
        return new DryRun(inputs.request(), validate(inputs).cautions());
    }

    private Certifier validate(CertificationInputs inputs) {
        StoredPolicy candidate = inputs.candidate();
        if (candidate != null
                && Boolean.FALSE.equals(inputs.request().candidateSawData())
                && certificates.wasProposed(inputs.data().sha256(), candidate.sha256())) {
            throw new Refusal(
                    "candidateSawData",
                    "The service proposed this policy from this very data, so it has seen it. Check it on a new log.");
        }
        memory.requireRoom(loader.bytesToRun(inputs));
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.grow(loader.bytesToLoad(inputs));
            return loader.load(inputs).certifier();
        }
    }

    private UUID enqueue(CertificationInputs inputs) {
        // One submission at a time counts the queue, on every node.
        jdbc.sql("select pg_advisory_xact_lock(hashtext('surety queue'))")
                .query()
                .listOfRows();
        requireRoom();
        Job job = jobs.saveAndFlush(new Job(inputs, clock.instant()));
        scheduler.scheduleIfNotExists(
                JobWorker.TASK.instance(job.id().toString()).scheduledTo(clock.instant()));
        audit.record("SUBMITTED", job.id());
        return job.id();
    }

    private void requireRoom() {
        if (jobs.countByStatus(JobStatus.QUEUED) >= settings.teamQueue()) {
            throw ApiException.of(
                    HttpStatus.TOO_MANY_REQUESTS,
                    "The team already has " + settings.teamQueue() + " jobs waiting. Try again shortly.");
        }
        if (JobMetrics.count(jdbc, JobStatus.QUEUED) >= settings.queue()) {
            throw ApiException.of(
                    HttpStatus.TOO_MANY_REQUESTS,
                    "The queue is full: " + settings.queue() + " jobs are waiting. Try again shortly.");
        }
    }
}
