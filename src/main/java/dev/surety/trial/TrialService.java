package dev.surety.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificationRequest;
import dev.surety.certification.TrialBatches;
import dev.surety.certification.TrialLook;
import dev.surety.certification.job.JobQueue;
import dev.surety.dataset.DatasetStore;
import dev.surety.engine.mdp.Refusal;
import dev.surety.idempotency.IdempotencyKeys;
import dev.surety.platform.StoredJson;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.standard.StandardStore;
import dev.surety.table.Findings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Starts, feeds and ends trials. */
@Component
public class TrialService {
    private final TrialStore trials;
    private final TrialBatches batches;
    private final StandardStore standards;
    private final PolicyStore policies;
    private final DatasetStore datasets;
    private final JobQueue queue;
    private final IdempotencyKeys idempotency;
    private final AuditTrail audit;

    TrialService(
            TrialStore trials,
            TrialBatches batches,
            StandardStore standards,
            PolicyStore policies,
            DatasetStore datasets,
            JobQueue queue,
            IdempotencyKeys idempotency,
            AuditTrail audit) {
        this.trials = trials;
        this.batches = batches;
        this.standards = standards;
        this.policies = policies;
        this.datasets = datasets;
        this.queue = queue;
        this.idempotency = idempotency;
        this.audit = audit;
    }

    /** @param parameters how its batches are likely to be read, for callers who upload them */
    public Trial start(CertificationRequest asked, Map<String, String> parameters) {
        CertificationRequest request = standards
                .applied(asked.with(Map.of(
                        "candidateSawData",
                        requireNonNullElse(asked.candidateSawData(), false),
                        "period",
                        requireNonNullElse(asked.period(), "7d"))))
                .withDefaults();
        TrialBatches.admit(request);
        StoredPolicy baseline = policy(request.baselinePolicyId(), "baselinePolicyId");
        StoredPolicy candidate = policy(requireNonNull(request.candidatePolicyId()), "candidatePolicyId");
        StoredPolicy logger =
                request.loggingPolicyId() == null ? null : policy(request.loggingPolicyId(), "loggingPolicyId");
        if (baseline.sha256().equals(candidate.sha256())) {
            throw new Refusal("candidatePolicyId", "The candidate is the baseline itself.");
        }
        return get(idempotency
                .once(() -> "trial " + StoredJson.write(asked), () -> {
                    UUID id = trials.add(request, parameters, baseline, candidate, logger);
                    audit.record("TRIAL_STARTED", id);
                    return id;
                })
                .toString());
    }

    public Trial get(String id) {
        return view(trials.get(id));
    }

    public Listing<Trial> list(Paging paging) {
        return paging.fetchWhatFits(trials::list).map(id -> get(id.toString()));
    }

    /** The batch is checked by itself first, so that the trial is locked only while it is held against the last one. */
    Trial add(String id, String datasetId) {
        TrialStore.Row trial = trials.get(id);
        Supplier<String> fingerprint = () -> "batch " + trial.id() + " " + datasetId;
        if (idempotency.earlier(fingerprint).isEmpty()) {
            requireOpen(trial);
            queue.requireRoom();
            CertificationRequest request = trial.request().with(Map.of("datasetId", datasetId));
            TrialBatches.Admitted batch = batches.admit(request, trial.createdAt());
            standards.requireMet(batch.request());
            try {
                idempotency.once(fingerprint, () -> enqueue(id, batch));
            } catch (DataIntegrityViolationException e) {
                throw new ConflictException("The dataset has just been deleted.");
            }
            queue.wakeWorkers();
        }
        return get(id);
    }

    private UUID enqueue(String id, TrialBatches.Admitted batch) {
        TrialStore.Row trial = requireOpen(trials.lock(id));
        List<TrialStore.BatchRow> had = trials.batches(trial.id());
        if (!had.isEmpty()) {
            TrialStore.BatchRow last = had.get(had.size() - 1);
            batches.requireFollows(
                    batch,
                    datasets.get(last.dataset().toString()),
                    last.outline(),
                    had.stream().map(TrialStore.BatchRow::sha256).toList());
        }
        UUID job = queue.add(batch.request(), batch.uploads(), true);
        trials.addBatch(trial.id(), had.size(), job, batch);
        audit.record("BATCH_ADDED", trial.id());
        return job;
    }

    /** A certificate stands, and so does a proof of harm. Batches that are still waiting can prove harm, but no longer an ACCEPT. */
    @Transactional
    public Trial close(String id) {
        TrialStore.Row trial = trials.lock(id);
        if (trial.status().takesBatches()) {
            trials.close(trial.id());
            audit.record("TRIAL_CLOSED", trial.id());
        }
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

    private StoredPolicy policy(String id, String field) {
        return policies.find(id)
                .orElseThrow(() -> new Refusal(field, "There is no policy with the id " + Findings.quote(id) + "."));
    }

    /** The batches are read first, so that the status is never older than they are. */
    private Trial view(TrialStore.Row known) {
        List<TrialStore.BatchRow> had = trials.batches(known.id());
        TrialStore.Row trial = trials.get(known.id().toString());
        List<TrialLook> looks = had.stream()
                .map(TrialStore.BatchRow::look)
                .filter(Objects::nonNull)
                .toList();
        TrialLook last = looks.isEmpty() ? null : looks.get(looks.size() - 1);
        return new Trial(
                trial.id().toString(),
                trial.status(),
                TrialReasons.of(
                        trial,
                        had.isEmpty() ? null : had.get(0).outline(),
                        last,
                        () -> trials.state(trial.id(), trial.applied())),
                trial.request(),
                trial.parameters(),
                had.stream()
                        .map(batch -> new Trial.Batch(
                                batch.dataset().toString(), batch.job().toString(), batch.status(), batch.failure()))
                        .toList(),
                looks,
                trial.findings(),
                trial.status() == TrialStatus.OPEN && last != null ? last.rowsNeeded() : null,
                Objects.toString(trial.certificate(), null),
                trial.liftedAt(),
                trial.createdAt());
    }
}
