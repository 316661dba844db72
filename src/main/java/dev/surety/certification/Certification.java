package dev.surety.certification;

import dev.surety.certification.job.JobStatus;
import dev.surety.certification.job.JobWaiters;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

@Schema(description = "A job, and its certificate once it has succeeded.")
public record Certification(
        String id,
        JobStatus status,
        @Schema(description = "From 0 to 1.", example = "1") double progress,
        CertificationRequest request,

        @Schema(description = "Why the job failed.") @Nullable
        String failure,

        @Nullable CertificateBody certificate,
        @Nullable Revocation revocation,
        Instant createdAt,
        @Nullable Instant finishedAt)
        implements JobWaiters.JobView {

    Certification with(CertificateBody other) {
        return new Certification(id, status, progress, request, failure, other, revocation, createdAt, finishedAt);
    }

    @Schema(description = "Who withdrew the certificate, when and why. The certificate itself stays as it was issued.")
    public record Revocation(
            String reason,
            String by,
            Instant at,
            RevokeRequest.Scope scope,

            @Schema(description = "The admin who lifted the block on the policy.") @Nullable
            String liftedBy,

            @Nullable Instant liftedAt) {}
}
