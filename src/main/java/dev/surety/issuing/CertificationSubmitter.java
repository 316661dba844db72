package dev.surety.issuing;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Refusal;
import dev.surety.idempotency.IdempotencyKeys;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.message.Field;
import dev.surety.internal.search.QuestionSearch;
import dev.surety.job.Job;
import dev.surety.job.JobQueue;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.error.ConflictException;
import dev.surety.policy.StoredPolicy;
import dev.surety.standard.StandardStore;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;

/** Refuses a request for whatever can quickly be found wrong without solving, and queues the others. */
@Component
public class CertificationSubmitter {

    private final InputFinder finder;
    private final InputLoader loader;
    private final MemoryForecast forecast;
    private final SubmittedWork submitted;
    private final ProposalLookup proposals;
    private final JobQueue queue;
    private final HeapBudget memory;
    private final IdempotencyKeys idempotency;
    private final AuditTrail audit;
    private final StandardStore standards;

    CertificationSubmitter(
            InputFinder finder,
            InputLoader loader,
            MemoryForecast forecast,
            SubmittedWork submitted,
            ProposalLookup proposals,
            JobQueue queue,
            HeapBudget memory,
            IdempotencyKeys idempotency,
            AuditTrail audit,
            StandardStore standards) {
        this.standards = standards;
        this.finder = finder;
        this.loader = loader;
        this.forecast = forecast;
        this.submitted = submitted;
        this.proposals = proposals;
        this.queue = queue;
        this.memory = memory;
        this.idempotency = idempotency;
        this.audit = audit;
    }

    /** Returns once the job is in the database. */
    public UUID submit(CertificationRequest request) {
        requireOneCandidate(request);
        Supplier<String> fingerprint = () -> StoredJson.write(request.withDefaults());
        Optional<UUID> earlier = idempotency.earlier(fingerprint);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        CertificationInputs inputs =
                find(request); // Asked first too, so that a flood is turned away before its data is loaded.
        queue.requireRoom();
        Admitted admitted =
                new Admitted(inputs, new SoftReference<>(validate(inputs).orElse(null)));
        try {
            UUID id = idempotency.once(fingerprint, () -> enqueue(admitted, null));
            queue.wakeWorkers();
            return id;
        } catch (DataIntegrityViolationException e) {
            throw new ConflictException("An upload that the request names has just been deleted.");
        }
    }

    /**
     * Holds the answer to a dry run.
     *
     * @param request with its defaults filled in
     */
    public record DryRun(CertificationRequest request, List<String> cautions) {}

    /** Refuses whatever {@link #submit} would find wrong with the request, and queues nothing. */
    public DryRun check(CertificationRequest request) {
        requireOneCandidate(request);
        CertificationInputs inputs = find(request);
        return new DryRun(
                inputs.request(), validate(inputs).map(QuestionSearch::cautions).orElse(List.of()));
    }

    /**
     * A request that only lacks its place in the queue.
     *
     * @param search held softly, since the lease on its memory has ended. It is empty where it takes long to make
     */
    public record Admitted(CertificationInputs inputs, SoftReference<QuestionSearch> search) {}

    private static void requireOneCandidate(CertificationRequest request) {
        if (!request.compared().isEmpty()) {
            throw new Refusal(
                    Field.CANDIDATES,
                    "Only a comparison has several candidates. Ask for one, or give %s.",
                    Field.CANDIDATE);
        }
    }

    /** Returns the uploads that a request names, with its standard and its defaults filled in. */
    public CertificationInputs find(CertificationRequest request) {
        if (request.period() != null) {
            throw new Refusal(Field.PERIOD, "Only a trial has a period.");
        }
        return finder.find(standards.applied(request).withDefaults());
    }

    private Optional<QuestionSearch> validate(CertificationInputs inputs) {
        return admitted(List.of(inputs), () -> loader.searchIfQuick(inputs));
    }

    /** Refuses whatever can be found wrong with any of a comparison's requests, which differ only in their candidate. */
    public List<Admitted> admitTogether(List<CertificationInputs> requests) {
        List<SoftReference<QuestionSearch>> searches = admitted(requests, () -> loader.searchesIfQuick(requests));
        return IntStream.range(0, requests.size())
                .mapToObj(i -> new Admitted(requests.get(i), searches.get(i)))
                .toList();
    }

    private <T> T admitted(List<CertificationInputs> requests, Supplier<T> load) {
        requests.forEach(this::requireUnseen);
        requests.forEach(inputs -> memory.requireRoom(forecast.bytesToRun(inputs)));
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.grow(requests.stream().mapToLong(forecast::bytesToLoad).max().orElseThrow());
            return load.get();
        }
    }

    private void requireUnseen(CertificationInputs inputs) {
        StoredPolicy candidate = inputs.candidate();
        // A rollout's candidate counts as unseen whatever the request says, since it was fixed before it ran.
        boolean ranInRollout = inputs.data() instanceof StoredDataset dataset && dataset.isRollout();
        if (candidate != null
                && (ranInRollout || Boolean.FALSE.equals(inputs.request().candidateSawData()))
                && proposals.wasFittedTo(inputs.data().sha256(), candidate.sha256())) {
            throw new Refusal(
                    ranInRollout ? Field.CANDIDATE : Field.CANDIDATE_SAW_DATA,
                    "The service proposed this policy from rows that this data holds, so it has seen them. Check it on a log of only "
                            + "the episodes that began after the proposal's data ends. A longer export still holds the old rows, and will not do.");
        }
    }

    /** Adds the job in the caller's transaction. */
    public UUID enqueue(Admitted admitted, @Nullable UUID comparison) {
        CertificationInputs inputs = admitted.inputs();
        UUID id = queue.add(new Job.Order(inputs.request(), inputs.uploadIds(), false, comparison));
        audit.record("SUBMITTED", id);
        // Before the commit, after which a worker may start at once.
        submitted.keep(id, admitted.search());
        return id;
    }
}
