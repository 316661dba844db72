package dev.surety.job;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.internal.json.StoredJson;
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
public class Job {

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
    private boolean isBatch;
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

    @Nullable
    UUID loggerId;

    @Nullable
    String name;

    private @Nullable UUID comparisonId;

    protected Job() {}

    /** The uploads that a job reads. Exactly one of the dataset and the model is given. */
    public record UploadIds(
            @Nullable UUID dataset,
            @Nullable UUID model,
            UUID baseline,
            @Nullable UUID candidate,
            @Nullable UUID logger) {}

    /**
     * A job that is still to be queued.
     *
     * @param request is stored as JSON
     * @param comparison the one whose candidate it certifies, if any
     */
    public record Order(
            CertificationRequest request,
            UploadIds uploads,
            boolean isBatch,
            @Nullable UUID comparison) {}

    Job(Order order, Instant now) {
        UploadIds uploads = order.uploads();
        this.isBatch = order.isBatch();
        this.name = order.request().name();
        this.comparisonId = order.comparison();
        this.status = JobStatus.QUEUED;
        this.request = StoredJson.write(order.request());
        this.datasetId = uploads.dataset();
        this.modelId = uploads.model();
        this.baselineId = uploads.baseline();
        this.candidateId = uploads.candidate();
        this.loggerId = uploads.logger();
        this.createdAt = now;
    }

    public UUID id() {
        return requireNonNull(id, "not stored");
    }

    /**
     * Returns whether the job is a batch of a trial, which is a certification only if it ended in the trial's
     * certificate.
     */
    public boolean isBatch() {
        return isBatch;
    }

    public @Nullable UUID comparisonId() {
        return comparisonId;
    }

    int attempts() {
        return attempts;
    }

    /** Returns the job's request as JSON. */
    public String request() {
        return request;
    }

    public <T> T request(Class<T> type) {
        return StoredJson.read(request, type);
    }

    public double progress() {
        return progress;
    }

    public @Nullable String failure() {
        return failure;
    }

    public Instant createdAt() {
        return createdAt;
    }

    public @Nullable Instant finishedAt() {
        return finishedAt;
    }

    public JobStatus status() {
        return status;
    }
}
