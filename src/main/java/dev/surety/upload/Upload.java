package dev.surety.upload;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.json.StoredJson;
import jakarta.persistence.Column;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.TenantId;
import org.hibernate.annotations.UuidGenerator;
import org.jspecify.annotations.Nullable;

/** A stored table. It never changes, but a log's rows can be erased. */
@MappedSuperclass
public abstract class Upload {

    @Id
    @UuidGenerator(style = UuidGenerator.Style.VERSION_7)
    private @Nullable UUID id;

    @TenantId
    @Nullable
    String team;

    private String name;
    private String sha256;
    private UUID blobId;
    private int rows;
    private int states;
    private int actions;

    @Column(name = "notes")
    private String reading;

    private Instant createdAt;

    /** What is known of a table whatever its kind. */
    public record Common(String name, String sha256, UUID blobId, ReadingReport reading, Instant createdAt) {}

    protected Upload() {}

    protected Upload(Common common, int rows, int states, int actions) {
        this.name = common.name();
        this.sha256 = common.sha256();
        this.blobId = common.blobId();
        this.rows = rows;
        this.states = states;
        this.actions = actions;
        this.reading = StoredJson.write(common.reading());
        this.createdAt = common.createdAt();
    }

    public UUID id() {
        return requireNonNull(id, "not stored");
    }

    /** Returns the upload's id as text, or null after a dry run. */
    public @Nullable String publicId() {
        return id == null ? null : id.toString();
    }

    public String name() {
        return name;
    }

    public String sha256() {
        return sha256;
    }

    /** Returns the number of rows of the canonical table. */
    public int rows() {
        return rows;
    }

    public int states() {
        return states;
    }

    public int actions() {
        return actions;
    }

    public ReadingReport reading() {
        return StoredJson.read(reading, ReadingReport.class);
    }

    public Instant createdAt() {
        return createdAt;
    }

    /** Throws if they have been erased. */
    public void requireRows() {}

    protected void replaceReading(ReadingReport other) {
        reading = StoredJson.write(other);
    }

    UUID blobId() {
        return blobId;
    }
}
