package dev.surety.issuing;

import static java.util.Objects.requireNonNullElse;

import dev.surety.access.AuditTrail;
import dev.surety.access.Caller;
import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.certification.TrialEvidence;
import dev.surety.dataset.DatasetStore;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.internal.json.StoredJson;
import dev.surety.job.Job;
import dev.surety.job.JobRepository;
import dev.surety.job.JobStatus;
import dev.surety.platform.Ids;
import dev.surety.platform.RequestMemory;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.NameFilter;
import dev.surety.platform.web.Paging;
import io.swagger.v3.oas.annotations.Parameter;
import jakarta.validation.constraints.Pattern;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.node.ObjectNode;

/** Finds, cancels and revokes certifications. */
@Component
public class CertificationService {

    /** The code under which {@link #asCounted} lists why a guarantee counts as less than was signed. */
    public static final String DOUBTED = "DOUBTED";

    private final CertificateReview review;
    private final JobRepository jobs;
    private final CertificateRepository certificates;
    private final Clock clock;
    private final AuditTrail audit;
    private final RequestMemory memory;
    private final DatasetStore datasets;

    CertificationService(
            JobRepository jobs,
            CertificateRepository certificates,
            Clock clock,
            AuditTrail audit,
            RequestMemory memory,
            DatasetStore datasets,
            CertificateReview review) {
        this.review = review;
        this.memory = memory;
        this.datasets = datasets;
        this.audit = audit;
        this.jobs = jobs;
        this.certificates = certificates;
        this.clock = clock;
    }

    /** What to list. */
    public record Filter(
            @Parameter(description = "Only jobs in this state.") @Nullable
            JobStatus status,

            @Parameter(description = "Only certificates with this verdict.") @Nullable
            Verdict verdict,

            @Parameter(description = "Only jobs on this dataset or model.") @Nullable
            String inputId,

            @Parameter(description = "Only certificates whose candidate or baseline has this SHA-256.")
            @Pattern(regexp = "^((sha256:)?[0-9a-fA-F]{64})?$", message = "must be a SHA-256 in hex")
            @Nullable
            String policy,

            @Parameter(description = "Only jobs with exactly this name.")
            @Pattern(regexp = NameFilter.PRINTABLE, message = NameFilter.NOT_PRINTABLE)
            @Nullable
            String name) {}

    public Certification get(String id) {
        return view(job(id));
    }

    Listing<Certification> list(Filter filter, Paging paging) {
        return paging.fetchWhatFits(search(filter)).map(id -> get(id.toString()));
    }

    /** Lists certifications without their requests' lists of states, so that a page is as long as was asked for. */
    public Listing<Certification> listInBrief(Filter filter, Paging paging) {
        return paging.fetch(search(filter), Paging.Sized::id)
                .map(job -> get(job.id().toString()).inBrief());
    }

    private BiFunction<UUID, Limit, List<Paging.Sized>> search(Filter filter) {
        String inputId = StringUtils.trimToNull(filter.inputId());
        UUID data = inputId == null ? null : Ids.parse(inputId).orElse(new UUID(0, 0));
        return (before, limit) -> certificates.searchJobs(
                before,
                filter.status(),
                filter.verdict(),
                data,
                StringUtils.lowerCase(StringUtils.right(StringUtils.trimToNull(filter.policy()), 64), Locale.ROOT),
                StringUtils.stripToNull(filter.name()),
                limit);
    }

    /**
     * Returns the job with the guarantee that the gate gives its certificate. It is for showing, and is not what was
     * signed.
     */
    public Certification asCounted(Certification job) {
        CertificateBody signed = job.certificate();
        Optional<String> doubt = signed == null || signed.guarantee() != Guarantee.FINITE_SAMPLE
                ? Optional.empty()
                : review.doubt(UUID.fromString(job.id()));
        if (signed == null || doubt.isEmpty()) {
            return job;
        }
        ObjectNode fields = StoredJson.read(StoredJson.write(signed), ObjectNode.class);
        fields.put("guarantee", Guarantee.CONDITIONAL.name());
        fields.withArrayProperty("assumptions")
                .addObject()
                .put("code", DOUBTED)
                .put("text", "The certificate " + doubt.get() + ".");
        return job.with(StoredJson.read(StoredJson.write(fields), CertificateBody.class));
    }

    /**
     * Returns the newest few other ACCEPTs of a certificate's candidate against its baseline. Any live one satisfies
     * the gate.
     */
    public List<UUID> otherAccepts(String id, boolean revoked) {
        return certificates.otherAccepts(issued(id), revoked, Limit.of(5));
    }

    /** Returns the newest other certificates of a certificate's candidate against its baseline. Those on the data with these digests come first. */
    public List<UUID> ofSamePolicies(String id, Collection<String> rows, int most) {
        return certificates.ofSamePolicies(issued(id), rows, Limit.of(most));
    }

    @Transactional
    public Certification cancel(String id) {
        if (jobs.end(job(id).id(), JobStatus.CANCELLED, null, clock.instant()) == 1) {
            audit.record("CANCELLED", id);
        }
        Certification after = get(id);
        if (after.status() != JobStatus.CANCELLED) {
            throw new ConflictException("The job has already ended as " + after.status() + ".");
        }
        return after;
    }

    @Transactional
    public Certification revoke(String id, RevokeRequest request) {
        certificates
                .findForUpdate(issued(id))
                .orElseThrow()
                .revoke(new Certification.Revocation(
                        request.reason(),
                        Caller.current().name(),
                        clock.instant(),
                        requireNonNullElse(request.scope(), RevokeRequest.Scope.CERTIFICATE),
                        null,
                        null,
                        null));
        audit.record(request.scope() == RevokeRequest.Scope.POLICY ? "BLOCKED" : "REVOKED", id);
        return get(id);
    }

    /** Lifts the block that a revocation put on a policy. The certificate itself stays revoked. */
    @Transactional
    public Certification lift(String id) {
        if (!certificates
                .findForUpdate(issued(id))
                .orElseThrow()
                .lift(Caller.current().name(), clock.instant())) {
            throw new ConflictException("This certificate blocks no policy.");
        }
        audit.record("LIFTED", id);
        return get(id);
    }

    /** Returns the id of a job that has a certificate. */
    UUID issued(String id) {
        Job job = job(id);
        if (job.status() != JobStatus.SUCCEEDED) {
            throw new ConflictException("The job is " + job.status() + ", and has no certificate.");
        }
        return job.id();
    }

    private Job job(String id) {
        return Ids.parse(id)
                .flatMap(jobs::findById)
                .filter(job -> !job.isBatch() || certificates.existsById(job.id()))
                .orElseThrow(() -> NotFoundException.of("certification", id));
    }

    private Certification view(Job job) {
        StoredCertificate certificate = job.status() == JobStatus.SUCCEEDED
                ? certificates.findById(job.id()).orElseThrow()
                : null;
        CertificationRequest request = memory.read(job.request(), CertificationRequest.class);
        return new Certification(
                job.id().toString(),
                request.name(),
                Objects.toString(job.comparisonId(), null),
                job.status(),
                job.progress(),
                request,
                job.failure(),
                certificate == null ? null : certificate.body(),
                certificate == null ? null : certificate.revocation(),
                datasets.firstErasure(datasetsOf(request, certificate)).orElse(null),
                job.createdAt(),
                job.finishedAt());
    }

    private static List<String> datasetsOf(CertificationRequest request, @Nullable StoredCertificate certificate) {
        TrialEvidence trial = certificate == null ? null : certificate.trial();
        return trial == null
                ? Stream.ofNullable(request.datasetId()).toList()
                : trial.batches().stream().map(TrialEvidence.Batch::datasetId).toList();
    }
}
