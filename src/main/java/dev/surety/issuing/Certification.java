package dev.surety.issuing;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.job.JobStatus;
import dev.surety.job.JobWaiters;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

@Schema(description = "A job, and its certificate once it has succeeded.")
public record Certification(
        String id,
        @Schema(description = "The request's.") @Nullable String name,

        @Schema(description = "The comparison that it is a part of.") @Nullable
        String comparisonId,

        JobStatus status,
        @Schema(description = "From 0 to 1.", example = "1") double progress,
        CertificationRequest request,

        @Schema(description = "Why the job failed.") @Nullable
        String failure,

        @Nullable CertificateBody certificate,
        @Nullable Revocation revocation,

        @Schema(
                description =
                        "When rows that it was made from were erased. The certificate stands, and has no evidence.")
        @Nullable
        Instant dataErasedAt,

        Instant createdAt,
        @Nullable Instant finishedAt)
        implements JobWaiters.JobView {

    Certification with(CertificateBody other) {
        return new Certification(
                id,
                name,
                comparisonId,
                status,
                progress,
                request,
                failure,
                other,
                revocation,
                dataErasedAt,
                createdAt,
                finishedAt);
    }

    Certification inBrief() {

        return request.entries() == 0
                ? this
                : new Certification(
                        id,
                        name,
                        comparisonId,
                        status,
                        progress,
                        request.without("initialDistribution", "availableActions"),
                        failure,
                        certificate,
                        revocation,
                        dataErasedAt,
                        createdAt,
                        finishedAt);
    }

    @Schema(description = "Who withdrew the certificate, when and why. The certificate itself stays as it was issued.")
    public record Revocation(
            String reason,
            String by,
            Instant at,
            RevokeRequest.Scope scope,

            @Schema(description = "The admin who lifted the block on the policy.") @Nullable
            String liftedBy,

            @Nullable Instant liftedAt,

            @Schema(
                    description =
                            "Present if the policy was blocked by a later request than the one that revoked the certificate.")
            @Nullable
            Block block) {}

    @Schema(description = "Who blocked the policy, when and why.")
    public record Block(String reason, String by, Instant at) {}
}
