package dev.surety.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.FindingBody;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Refusal;
import dev.surety.gate.Gate;
import dev.surety.idempotency.IdempotencyKeys;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.message.Field;
import dev.surety.issuing.CertificationService;
import dev.surety.issuing.InputFinder;
import dev.surety.issuing.SubmittedWork;
import dev.surety.job.Job;
import dev.surety.job.JobQueue;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.NameFilter;
import dev.surety.platform.web.Paging;
import dev.surety.policy.StoredPolicy;
import dev.surety.standard.Standard;
import dev.surety.standard.StandardStore;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Starts, feeds and ends trials. */
@Component
public class TrialService {
    private final TrialStore trials;
    private final BatchAdmission batches;
    private final StandardStore standards;
    private final InputFinder finder;
    private final SubmittedWork submitted;

    private final JobQueue queue;
    private final IdempotencyKeys idempotency;
    private final AuditTrail audit;
    private final CertificationService certifications;
    private final Gate gate;

    TrialService(
            TrialStore trials,
            BatchAdmission batches,
            StandardStore standards,
            InputFinder finder,
            SubmittedWork submitted,
            JobQueue queue,
            IdempotencyKeys idempotency,
            AuditTrail audit,
            CertificationService certifications,
            Gate gate) {
        this.certifications = certifications;
        this.gate = gate;
        this.trials = trials;
        this.batches = batches;
        this.standards = standards;
        this.finder = finder;
        this.submitted = submitted;

        this.queue = queue;
        this.idempotency = idempotency;
        this.audit = audit;
    }

    /**
     * Starts a trial.
     *
     * @param reject the certification that starts the trial, if any
     * @param source that certification's log. The batches must be read as it was
     */
    public Trial start(CertificationRequest asked, @Nullable UUID reject, @Nullable StoredDataset source) {
        CertificationRequest request = standards
                .applied(asked.with(Map.of(
                        "candidateSawData",
                        requireNonNullElse(asked.candidateSawData(), false),
                        "period",
                        requireNonNullElse(asked.period(), "7d"))))
                .withDefaults();
        BatchAdmission.admit(request);
        StoredPolicy baseline = finder.policy(request.baselinePolicyId(), Field.BASELINE);
        StoredPolicy candidate = finder.policy(requireNonNull(request.candidatePolicyId()), Field.CANDIDATE);
        StoredPolicy logger = request.loggingPolicyId() == null
                ? null
                : finder.policy(request.loggingPolicyId(), Field.LOGGING_POLICY);
        if (baseline.sha256().equals(candidate.sha256())) {
            throw new Refusal(Field.CANDIDATE, "The candidate is the baseline itself.");
        }
        Map<String, String> parameters = new TreeMap<>(
                standards.versionOf(request).map(Standard::columns).orElse(Map.of()));
        parameters.putAll(source == null ? Map.of() : source.parameters());
        Map<String, String> reading = source == null ? Map.of() : BatchAdmission.readingOf(source);
        return get(idempotency
                .once(() -> "trial " + StoredJson.write(asked), () -> {
                    UUID id = trials.add(request, parameters, reading, baseline, candidate, logger, reject);
                    audit.record("TRIAL_STARTED", id);
                    return id;
                })
                .toString());
    }

    /** Returns the ids of the trials that a REJECT started. */
    public List<UUID> startedFrom(UUID certification) {
        return trials.startedFrom(certification);
    }

    public Trial get(String id) {
        return view(trials.get(id));
    }

    public Listing<Trial> list(NameFilter filter, Paging paging) {
        return paging.fetchWhatFits((before, limit) -> trials.list(filter.wanted(), before, limit))
                .map(id -> get(id.toString()));
    }

    /**
     * Adds a batch to a trial. The batch is checked by itself first, so that the trial is locked only while it is held
     * against the last one.
     */
    public Trial add(String id, String datasetId) {
        TrialStore.Row trial = trials.get(id);
        Supplier<String> fingerprint = () -> "batch " + trial.id() + " " + datasetId;
        if (idempotency.earlier(fingerprint).isEmpty()) {
            requireOpen(trial);
            queue.requireRoom();
            CertificationRequest request = trial.request().with(Map.of("datasetId", datasetId));
            List<TrialStore.BatchRow> had = trials.batches(trial.id());
            BatchAdmission.Admitted batch =
                    batches.admit(request, trial, had.isEmpty() ? null : had.get(had.size() - 1));
            standards.requireMet(batch.inputs().request());
            try {
                idempotency.once(fingerprint, () -> enqueue(id, batch));
            } catch (DataIntegrityViolationException e) {
                throw new ConflictException("The dataset has just been deleted.");
            }
            queue.wakeWorkers();
        }
        return get(id);
    }

    private UUID enqueue(String id, BatchAdmission.Admitted batch) {
        TrialStore.Row trial = requireOpen(trials.lock(id));
        List<TrialStore.BatchRow> had = trials.batches(trial.id());
        if (!had.isEmpty()) {
            batches.requireFollows(batch, had);
        }
        UUID job =
                queue.add(new Job.Order(batch.inputs().request(), batch.inputs().uploadIds(), true, null));
        trials.addBatch(trial.id(), had.size(), job, batch);
        audit.record("BATCH_ADDED", trial.id());
        // This comes before the commit, after which a worker may start at once.
        submitted.keep(job, batch.evaluated());
        return job;
    }

    /** Ends a trial, and cancels its batches that are waiting or running. A certificate stands, and so does a proof of harm. */
    @Transactional
    public Trial close(String id) {
        TrialStore.Row trial = trials.lock(id);
        if (trial.status().takesBatches()) {
            trials.close(trial.id());
            audit.record("TRIAL_CLOSED", trial.id());
        }
        trials.batches(trial.id()).stream()
                .filter(batch -> !batch.status().isFinal())
                .forEach(batch -> queue.cancel(batch.job()));
        return get(id);
    }

    @Transactional
    Trial lift(String id) {
        TrialStore.Row trial = trials.lock(id);
        if (trial.status() != TrialStatus.HARMFUL || trial.liftedAt() != null) {
            throw new ConflictException("This trial blocks no policy.");
        }
        trials.lift(trial.id());
        audit.record("LIFTED", trial.id());
        return get(id);
    }

    private static TrialStore.Row requireOpen(TrialStore.Row trial) {
        if (!trial.status().takesBatches()) {
            throw new ConflictException("The trial is " + trial.status() + ", and takes no more batches.");
        }
        return trial;
    }

    /**
     * Builds the trial as the API shows it. The batches are read first, so that the status is never older than they
     * are.
     */
    private Trial view(TrialStore.Row known) {
        List<TrialStore.BatchRow> had = trials.batches(known.id());
        TrialStore.Row trial = trials.get(known.id().toString());
        List<TrialLook> looks = had.stream()
                .map(TrialStore.BatchRow::look)
                .filter(Objects::nonNull)
                .toList();
        TrialLook last = looks.isEmpty() ? null : looks.get(looks.size() - 1);
        String denied = deniedBecause(trial.certificate());
        Map<String, String> parameters = new TreeMap<>(trial.parameters());
        parameters.remove(BatchAdmission.OF_ONE_FILE);
        return new Trial(
                trial.id().toString(),
                trial.request().name(),
                trial.status(),
                TrialReasons.of(
                        trial,
                        denied,
                        had.isEmpty() ? null : had.get(0).outline(),
                        last,
                        () -> trials.state(trial.id(), trial.applied())),
                trial.request(),
                parameters,
                had.stream()
                        .map(batch -> new Trial.Batch(
                                batch.dataset().toString(),
                                batch.job().toString(),
                                batch.status(),
                                batch.failure(),
                                batch.look() == null ? null : looks.indexOf(batch.look())))
                        .toList(),
                looks,
                trial.findings(),
                trial.stopping().map(FindingBody::code).orElse(null),
                trial.status() == TrialStatus.OPEN && last != null ? last.rowsNeeded() : null,
                Objects.toString(trial.certificate(), null),
                trial.liftedAt(),
                trial.createdAt(),
                denied);
    }

    /**
     * Returns why the gate denies the trial's certificate, or null. The gate's default terms are left out, since a
     * caller who asked for less will ask the gate for less.
     */
    private @Nullable String deniedBecause(@Nullable UUID certificate) {
        if (certificate == null) {
            return null;
        }
        CertificateBody body =
                requireNonNull(certifications.get(certificate.toString()).certificate());
        return gate.objectionTo(certificate.toString(), body, body.standard())
                .filter(objection -> !objection.isOfDefaultTerms())
                .map(objection -> "Its ACCEPT " + objection.clause() + ".")
                .orElse(null);
    }
}
