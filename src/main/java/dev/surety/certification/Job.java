package dev.surety.certification;

import static java.util.Objects.requireNonNull;

import dev.surety.dataset.StoredDataset;
import dev.surety.platform.StoredJson;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.TenantId;
import org.hibernate.annotations.UuidGenerator;
import org.jspecify.annotations.Nullable;

/** A request and where its work stands. Its state changes only through the guarded updates of {@link JobRepository}. */
@Entity
@Table(name = "certification")
class Job {

    @Id
    @UuidGenerator(style = UuidGenerator.Style.VERSION_7)
    private @Nullable UUID id;

    @TenantId
    @Nullable
    String team;

    @Enumerated(EnumType.STRING)
    private JobStatus status;

    private double progress;
    private int attempts;
    private String request;
    private @Nullable String failure;
    private Instant createdAt;
    private @Nullable Instant finishedAt;

    // Foreign keys, which keep the inputs from being deleted, and by which lists are filtered.
    @Nullable
    UUID datasetId;

    @Nullable
    UUID modelId;

    UUID baselineId;

    @Nullable
    UUID candidateId;

    protected Job() {}

    Job(CertificationInputs inputs, Instant now) {
        this.status = JobStatus.QUEUED;
        this.request = StoredJson.write(inputs.request());
        this.datasetId = inputs.data() instanceof StoredDataset ? inputs.data().id() : null;
        this.modelId = datasetId == null ? inputs.data().id() : null;
        this.baselineId = inputs.baseline().id();
        this.candidateId =
                inputs.candidate() == null ? null : inputs.candidate().id();
        this.createdAt = now;
    }

    UUID id() {
        return requireNonNull(id, "not stored");
    }

    int attempts() {
        return attempts;
    }

    CertificationRequest request() {
        return StoredJson.read(request, CertificationRequest.class);
    }

    Certification view(@Nullable StoredCertificate certificate) {
        return new Certification(
                id().toString(),
                status,
                progress,
                request(),
                failure,
                certificate == null ? null : certificate.body(),
                certificate == null ? null : certificate.revocation(),
                createdAt,
                finishedAt);
    }

    JobStatus status() {
        return status;
    }
}
