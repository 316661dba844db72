package dev.surety.comparison;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Refusal;
import dev.surety.idempotency.IdempotencyKeys;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Family;
import dev.surety.issuing.CertificationInputs;
import dev.surety.issuing.CertificationSubmitter;
import dev.surety.job.JobQueue;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.error.RequestException;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.table.Findings;
import dev.surety.upload.FileOptions;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;

/** Turns a comparison's request into one job for each candidate. Either all of them are queued, or nothing is stored. */
@Component
public class ComparisonSubmitter {
    private final CertificationSubmitter certifications;
    private final ComparisonStore comparisons;
    private final DatasetStore datasets;
    private final PolicyStore policies;
    private final JobQueue queue;
    private final IdempotencyKeys idempotency;
    private final AuditTrail audit;

    ComparisonSubmitter(
            CertificationSubmitter certifications,
            ComparisonStore comparisons,
            DatasetStore datasets,
            PolicyStore policies,
            JobQueue queue,
            IdempotencyKeys idempotency,
            AuditTrail audit) {
        this.certifications = certifications;
        this.comparisons = comparisons;
        this.datasets = datasets;
        this.policies = policies;
        this.queue = queue;
        this.idempotency = idempotency;
        this.audit = audit;
    }

    /** Returns once all the jobs are in the database. */
    public UUID submit(CertificationRequest request) {
        Supplier<String> fingerprint = () -> "comparison " + StoredJson.write(request.withDefaults());
        Optional<UUID> earlier = idempotency.earlier(fingerprint);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        CertificationInputs asked = find(request);
        List<String> arms = armsOf(asked);
        // The queue is asked first, so that a flood is turned away before its policies are evaluated.
        queue.requireRoom(arms.size() + asked.compared().size());
        List<StoredPolicy> made = store(arms);
        try {
            List<CertificationSubmitter.Admitted> admitted = admit(asked, made);
            UUID id = idempotency.once(fingerprint, () -> enqueue(admitted));
            queue.wakeWorkers();
            return id;
        } catch (DataIntegrityViolationException e) {
            throw new ConflictException("An upload that the request names has just been deleted.");
        } catch (Refusal | RequestException e) {
            made.forEach(policies::delete);
            throw e;
        }
    }

    /** Refuses whatever {@link #submit} would find wrong, and queues nothing. The caller must roll its transaction back. */
    public CertificationSubmitter.DryRun check(CertificationRequest request) {
        CertificationInputs asked = find(request);
        List<CertificationSubmitter.Admitted> admitted = admit(asked, store(armsOf(asked)));
        return new CertificationSubmitter.DryRun(
                admitted.get(0).inputs().request(),
                admitted.stream()
                        .flatMap(each -> Stream.ofNullable(each.search().get()))
                        .flatMap(search -> search.cautions().stream())
                        .distinct()
                        .toList());
    }

    private CertificationInputs find(CertificationRequest request) {
        if (request.candidatePolicyId() != null) {
            throw new Refusal(
                    Field.CANDIDATE,
                    "A comparison takes %s, or else compares each of the log's other actions.",
                    Field.CANDIDATES);
        } else if (request.modelId() != null) {
            throw new Refusal(
                    Field.MODEL, "A comparison needs a log. A model spends no risk, so certify each candidate on it.");
        }
        CertificationInputs asked = certifications.find(request);
        if (((StoredDataset) asked.data()).isRollout()) {
            throw Family.inRollout();
        }
        Set<String> digests = new HashSet<>(Set.of(asked.baseline().sha256()));
        for (StoredPolicy candidate : asked.compared()) {
            if (!digests.add(candidate.sha256())) {
                throw new Refusal(
                        Field.CANDIDATES,
                        "The policy %s is the same as the baseline or as another candidate. Leave it out.",
                        Findings.quote(candidate.name()));
            }
        }
        return asked;
    }

    /** Returns the log's actions other than the baseline's, unless the request names its candidates. */
    private List<String> armsOf(CertificationInputs asked) {
        if (!asked.compared().isEmpty()) {
            return List.of();
        }
        Optional<String> control = policies.using(asked.baseline(), PolicyDefinition::soleAction);
        List<String> arms =
                datasets
                        .using(
                                (StoredDataset) asked.data(),
                                rows -> rows.log().space().actions().names())
                        .stream()
                        .filter(action -> !control.equals(Optional.of(action)))
                        .toList();
        if (arms.isEmpty()) {
            throw new Refusal(
                    Field.DATASET, "The log has no action but the baseline's, so there is nothing to compare.");
        } else if (arms.size() > CertificationRequest.MOST_CANDIDATES) {
            throw new Refusal(
                    Field.CANDIDATES,
                    "The log has %s other actions, and a comparison takes at most %s. Name those that you want compared.",
                    Figures.count(arms.size()),
                    CertificationRequest.MOST_CANDIDATES);
        }
        return arms;
    }

    private List<StoredPolicy> store(List<String> arms) {
        return arms.stream()
                .map(action -> policies.store(FileOptions.nameFrom("always " + action), Rules.always(action)))
                .toList();
    }

    /**
     * Admits one certification for each candidate.
     *
     * @param made the candidates, if the request names none
     */
    private List<CertificationSubmitter.Admitted> admit(CertificationInputs asked, List<StoredPolicy> made) {
        List<StoredPolicy> candidates = made.isEmpty() ? asked.compared() : made;
        return certifications.admitTogether(candidates.stream()
                .map(candidate -> asked.about(candidate, candidates))
                .toList());
    }

    private UUID enqueue(List<CertificationSubmitter.Admitted> admitted) {
        UUID id = comparisons.add(admitted.get(0).inputs().request().without("candidatePolicyId"));
        admitted.forEach(candidate -> certifications.enqueue(candidate, id));
        audit.record("COMPARED", id);
        return id;
    }
}
