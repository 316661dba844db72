package dev.surety.comparison;

import static java.util.Objects.requireNonNull;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificationRequest;
import dev.surety.issuing.Certification;
import dev.surety.issuing.CertificationService;
import dev.surety.issuing.PolicyNames;
import dev.surety.job.JobQueue;
import dev.surety.job.JobStatus;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.NameFilter;
import dev.surety.platform.web.Paging;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Finds and cancels comparisons. */
@Component
public class ComparisonService {
    private final ComparisonStore comparisons;
    private final CertificationService certifications;
    private final PolicyStore policies;
    private final PolicyNames names;
    private final JobQueue queue;
    private final AuditTrail audit;

    ComparisonService(
            ComparisonStore comparisons,
            CertificationService certifications,
            PolicyStore policies,
            PolicyNames names,
            JobQueue queue,
            AuditTrail audit) {
        this.comparisons = comparisons;
        this.certifications = certifications;
        this.policies = policies;
        this.names = names;
        this.queue = queue;
        this.audit = audit;
    }

    public Comparison get(String id) {
        ComparisonStore.Row comparison = comparisons.get(id);
        CertificationRequest request = comparison.request();
        List<Certification> jobs = comparisons.jobsOf(comparison).stream()
                .map(job -> certifications.get(job.toString()))
                .sorted(Comparator.comparingInt(
                        job -> request.compared().indexOf(job.request().candidatePolicyId())))
                .toList();
        JobStatus status =
                Comparison.statusOf(jobs.stream().map(Certification::status).collect(Collectors.toSet()));
        return new Comparison(
                comparison.id().toString(),
                request.name(),
                status,
                jobs.stream().mapToDouble(Certification::progress).average().orElseThrow(),
                request,
                jobs.stream()
                        .flatMap(job -> Stream.ofNullable(job.failure()))
                        .findFirst()
                        .orElse(null),
                nameOf(request.baselinePolicyId()),
                jobs.stream()
                        .map(job -> Comparison.Candidate.of(
                                nameOf(requireNonNull(job.request().candidatePolicyId())), job))
                        .toList(),
                comparison.createdAt(),
                status.isFinal()
                        ? jobs.stream()
                                .flatMap(job -> Stream.ofNullable(job.finishedAt()))
                                .max(Comparator.naturalOrder())
                                .orElse(null)
                        : null);
    }

    public Listing<Comparison> list(NameFilter filter, Paging paging) {
        return paging.fetchWhatFits((before, limit) -> comparisons.list(filter.wanted(), before, limit))
                .map(id -> get(id.toString()));
    }

    /** Stops the jobs that have not ended. A certificate that was issued stands, and so does the risk that it spent. */
    @Transactional
    public Comparison cancel(String id) {
        for (UUID job : comparisons.jobsOf(comparisons.get(id))) {
            if (queue.cancel(job)) {
                audit.record("CANCELLED", job);
            }
        }
        Comparison after = get(id);
        if (after.candidates().stream().noneMatch(candidate -> candidate.status() == JobStatus.CANCELLED)) {
            throw new ConflictException("The comparison has already ended as " + after.status() + ".");
        }
        return after;
    }

    private String nameOf(String policyId) {
        StoredPolicy policy = policies.get(policyId);
        return names.actionOf(policy).orElse(policy.name());
    }
}
