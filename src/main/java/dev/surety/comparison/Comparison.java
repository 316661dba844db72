package dev.surety.comparison;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.certification.GuardrailResult;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.issuing.Certification;
import dev.surety.job.JobStatus;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

@Schema(description = "Several candidates against one baseline, at one risk in all.")
public record Comparison(
        String id,
        @Schema(description = "The request's.") @Nullable String name,

        @Schema(
                description =
                        "It is final once every candidate's job has ended, and SUCCEEDED if they all have a certificate.")
        JobStatus status,

        @Schema(description = "From 0 to 1.", example = "1") double progress,
        CertificationRequest request,

        @Schema(description = "Why a candidate's job failed.") @Nullable
        String failure,

        @Schema(
                description = "The baseline's action where there is just one, and otherwise its upload's name.",
                example = "control")
        String baselineName,

        List<Candidate> candidates,
        Instant createdAt,
        @Nullable Instant finishedAt) {

    @Schema(
            name = "ComparedCandidate",
            description =
                    "One candidate of a comparison. It has the figures of its certificate once its job has succeeded.")
    public record Candidate(
            @Schema(description = "Its action where there is just one, and otherwise its upload's name.", example = "b")
            String name,

            String policyId,

            @Schema(description = "An ordinary certification, which the gate counts.")
            String certificationId,

            JobStatus status,
            @Nullable Verdict verdict,
            @Nullable Guarantee guarantee,
            @Nullable String reason,

            @Schema(description = "Whether its certificate has been withdrawn.")
            boolean revoked,

            @Nullable Double lowerBound,
            @Nullable Double estimate,
            @Nullable Double upperBound,
            @Nullable Boolean provedWorse,
            List<GuardrailResult> guardrails) {

        static Candidate of(String name, Certification job) {
            Optional<CertificateBody> certificate = Optional.ofNullable(job.certificate());
            return new Candidate(
                    name,
                    requireNonNull(job.request().candidatePolicyId()),
                    job.id(),
                    job.status(),
                    certificate.map(CertificateBody::verdict).orElse(null),
                    certificate.map(CertificateBody::guarantee).orElse(null),
                    certificate.map(CertificateBody::reason).orElse(null),
                    job.revocation() != null,
                    certificate.map(body -> body.improvement().lowerBound()).orElse(null),
                    certificate.map(body -> body.improvement().estimate()).orElse(null),
                    certificate.map(CertificateBody::upperBound).orElse(null),
                    certificate.map(CertificateBody::provedWorse).orElse(null),
                    certificate.map(CertificateBody::guardrails).orElse(List.of()));
        }
    }

    /** Returns the status of some jobs together. */
    static JobStatus statusOf(Set<JobStatus> ofJobs) {
        if (ofJobs.size() == 1) {
            return ofJobs.iterator().next();
        } else if (!ofJobs.stream().allMatch(JobStatus::isFinal)) {
            return JobStatus.RUNNING;
        }
        return ofJobs.contains(JobStatus.FAILED) ? JobStatus.FAILED : JobStatus.CANCELLED;
    }

    Set<UUID> unfinishedJobs() {
        return candidates.stream()
                .filter(candidate -> !candidate.status().isFinal())
                .map(candidate -> UUID.fromString(candidate.certificationId()))
                .collect(Collectors.toSet());
    }
}
