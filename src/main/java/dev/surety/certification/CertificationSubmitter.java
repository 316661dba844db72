package dev.surety.certification;

import dev.surety.access.AuditTrail;
import dev.surety.certification.job.JobQueue;
import dev.surety.engine.mdp.Refusal;
import dev.surety.idempotency.IdempotencyKeys;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.StoredJson;
import dev.surety.platform.error.ConflictException;
import dev.surety.policy.StoredPolicy;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;

/** Refuses a request for whatever can be found wrong without solving, and queues the others. */
@Component
public class CertificationSubmitter {

    private final ProblemLoader loader;
    private final SubmittedProblemCache submitted;
    private final ProposalLookup proposals;
    private final JobQueue queue;
    private final HeapBudget memory;
    private final IdempotencyKeys idempotency;
    private final AuditTrail audit;
    private final Standards standards;

    CertificationSubmitter(
            ProblemLoader loader,
            SubmittedProblemCache submitted,
            ProposalLookup proposals,
            JobQueue queue,
            HeapBudget memory,
            IdempotencyKeys idempotency,
            AuditTrail audit,
            Standards standards) {
        this.standards = standards;
        this.loader = loader;
        this.submitted = submitted;
        this.proposals = proposals;
        this.queue = queue;
        this.memory = memory;
        this.idempotency = idempotency;
        this.audit = audit;
    }

    /** Returns once the job is in the database. */
    public UUID submit(CertificationRequest request) {
        if (request.period() != null) {
            throw new Refusal("period", "Only a trial has a period.");
        }
        Supplier<String> fingerprint = () -> StoredJson.write(request.withDefaults());
        Optional<UUID> earlier = idempotency.earlier(fingerprint);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        CertificationInputs inputs = loader.find(standards.applied(request).withDefaults());
        // Asked first too, so that a flood is turned away before its data is loaded.
        queue.requireRoom();
        // Soft from here on, since the lease on its memory has ended.
        SoftReference<ProblemLoader.Loaded> problem = new SoftReference<>(validate(inputs));
        try {
            UUID id = idempotency.once(fingerprint, () -> enqueue(inputs, problem));
            queue.wakeWorkers();
            return id;
        } catch (DataIntegrityViolationException e) {
            throw new ConflictException("An upload that the request names has just been deleted.");
        }
    }

    /** @param request with its defaults filled in */
    public record DryRun(CertificationRequest request, List<String> cautions) {}

    /** Refuses whatever {@link #submit} would find wrong with the request, and queues nothing. */
    public DryRun check(CertificationRequest request) {
        CertificationInputs inputs = loader.find(standards.applied(request).withDefaults());
        return new DryRun(inputs.request(), validate(inputs).certifiers().get(0).cautions());
    }

    private ProblemLoader.Loaded validate(CertificationInputs inputs) {
        StoredPolicy candidate = inputs.candidate();
        if (candidate != null
                && Boolean.FALSE.equals(inputs.request().candidateSawData())
                && proposals.wasFittedTo(inputs.data().sha256(), candidate.sha256())) {
            throw new Refusal(
                    "candidateSawData",
                    "The service proposed this policy from rows that this data holds, so it has seen them. Check it on a log of only "
                            + "the episodes that began after the proposal's data ends. A longer export still holds the old rows, and will not do.");
        }
        memory.requireRoom(loader.bytesToRun(inputs));
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.grow(loader.bytesToLoad(inputs));
            return loader.load(inputs);
        }
    }

    private UUID enqueue(CertificationInputs inputs, SoftReference<ProblemLoader.Loaded> problem) {
        UUID id = queue.add(inputs.request(), inputs.uploadIds(), false);
        audit.record("SUBMITTED", id);
        // Before the commit, after which a worker may start at once.
        submitted.keep(id, problem);
        return id;
    }
}
