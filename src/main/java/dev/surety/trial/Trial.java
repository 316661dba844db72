package dev.surety.trial;

import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.FindingBody;
import dev.surety.engine.advice.FindingCode;
import dev.surety.job.JobStatus;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

@Schema(
        description =
                "Two policies and a question, which take batches of data until the answer is clear, and are watched afterwards.")
public record Trial(
        String id,
        @Schema(description = "The request's.") @Nullable String name,
        TrialStatus status,
        @Schema(example = "The bounds leave it open.") String reason,
        CertificationRequest request,

        @Schema(description = "The upload parameters that its batches are read with, as far as they are known.")
        Map<String, String> parameters,

        List<Batch> batches,
        List<TrialLook> looks,

        @Schema(
                description =
                        "What its batches show against a premise. One that is not waived stops the ACCEPT for good.")
        List<FindingBody> findings,

        @Schema(
                description =
                        "The first finding that is not waived. The gate then denies the trial's ACCEPT, even an earlier one.")
        @Nullable
        FindingCode stoppedBy,

        @Schema(
                description =
                        "The rows in all at which an open trial would probably be accepted. Absent while no gain is in sight.")
        @Nullable
        Long rowsNeeded,

        @Schema(description = "Once it has been accepted.") @Nullable
        String certificationId,

        @Schema(description = "When an admin lifted the block that its harm put on the policy.") @Nullable
        Instant liftedAt,

        Instant createdAt,

        @Schema(description = "Why the gate no longer counts its ACCEPT, as after a revocation. Absent while it does.")
        @Nullable
        String deniedBecause) {

    @Schema(name = "TrialBatch", description = "One that has failed is tried again with the next.")
    public record Batch(
            String datasetId,
            String jobId,
            JobStatus status,
            @Nullable String failure,

            @Schema(description = "The place among the looks of the one that followed it, if any did.") @Nullable
            Integer look) {}

    Set<UUID> unfinishedJobs() {
        return batches.stream()
                .filter(batch -> !batch.status().isFinal())
                .map(batch -> UUID.fromString(batch.jobId()))
                .collect(Collectors.toSet());
    }
}
