package dev.surety.upload;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.Ids;
import dev.surety.platform.PacedStream;
import dev.surety.platform.database.BlobStore;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.Content;
import dev.surety.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;

/**
 * Keeps one kind of table.
 *
 * @param <E> its entity
 * @param <V> its form in the engine
 */
public abstract class UploadStore<E extends Upload, V> {

    private final String kind;
    private final Set<String> formats;
    private final UploadRepository<E> uploads;
    private final UploadDependencies storage;

    /** A submission and its job read the same table in quick succession. Soft, so it never competes for the heap. */
    private final Cache<UUID, V> recent = Caffeine.newBuilder()
            .softValues()
            .maximumSize(16)
            .expireAfterAccess(Duration.ofMinutes(10))
            .build();

    /**
     * Creates the store for one kind of upload.
     *
     * @param laterFormats those that it reads beside its first
     */
    protected UploadStore(
            String kind, UploadRepository<E> uploads, UploadDependencies storage, String... laterFormats) {
        this.kind = kind;
        this.formats = Set.of(ArrayUtils.add(laterFormats, firstFormat()));
        this.uploads = uploads;
        this.storage = storage;
    }

    /**
     * A table that has been read, and how to make its entity.
     *
     * @param declared what the request said of it that its digest does not cover, which a retry must repeat
     * @param whenStored runs in the transaction that stores it
     */
    public record Parsed<E>(
            Content content, Function<Upload.Common, E> entity, String declared, Consumer<E> whenStored) {

        public Parsed(Content content, Function<Upload.Common, E> entity) {
            this(content, entity, "", stored -> {});
        }
    }

    /** Reads canonical bytes. */
    protected abstract V read(InputStream canonical, E upload) throws IOException;

    /** Returns about how much memory reading and holding the table takes. */
    public abstract long bytesToLoad(E upload);

    /** Returns the format in which to store the content. Content that the first format can hold is stored in that. */
    protected String formatOf(Content content) {
        return firstFormat();
    }

    protected final String firstFormat() {
        return kind + "-csv/1";
    }

    public String kind() {
        return kind;
    }

    public Optional<E> find(String id) {
        return Ids.parse(id).flatMap(uploads::findById);
    }

    public E get(String id) {
        return find(id).orElseThrow(() -> NotFoundException.of(kind, id));
    }

    public Listing<E> list(Paging paging) {
        return paging.fetch(uploads::findByIdLessThanOrderByIdDesc, Upload::id);
    }

    public InputStream content(E upload) {
        upload.requireRows();
        String format = storedFormat(upload);
        return storage.blobs.read(upload.blobId(), formats.contains(format) ? format : firstFormat());
    }

    public long contentLength(E upload) {
        return storage.blobs.describe(upload.blobId()).bytes();
    }

    /** Loads an upload's table. The caller must hold a lease on {@link #bytesToLoad}. */
    public V load(E upload) {
        upload.requireRows();
        return recent.get(upload.id(), id -> {
            try (InputStream canonical = content(upload)) {
                return read(canonical, upload);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Loads the table under a lease that lasts while the work runs. */
    public <T> T using(E upload, Function<V, T> work) {
        upload.requireRows();
        try (HeapBudget.Lease lease = storage.memory.lease()) {
            lease.grow(bytesToLoad(upload));
            return work.apply(load(upload));
        }
    }

    public void delete(E upload) {
        try {
            storage.transactions.executeWithoutResult(status -> {
                uploads.delete(upload);
                uploads.flush();
                storage.blobs.delete(upload.blobId());
                storage.idempotency.forget(upload.id());
                storage.audit.record("DELETED", upload.id());
            });
        } catch (OptimisticLockingFailureException e) {
            throw NotFoundException.of(kind, upload.id().toString());
        } catch (DataIntegrityViolationException e) {
            throw new ConflictException("A certification or a trial uses this " + kind + ", so it cannot be deleted."
                    + (kind.equals("dataset") ? " An admin can erase its rows." : ""));
        }
    }

    /** Reads the whole file before it stores anything, so that a bad or broken-off one leaves nothing behind. */
    protected E receive(
            InputStream file,
            FileOptions options,
            List<Column> columns,
            ColumnMapping mapping,
            Function<Table, Parsed<E>> reader) {
        try (HeapBudget.Lease lease = storage.memory.lease();
                Table table = Table.open(
                        file,
                        columns,
                        mapping.completing(options.hints(mapping.headers())),
                        mapping.derivations(),
                        storage.limits,
                        claims(file, lease))) {
            Parsed<E> parsed = reader.apply(table);
            ReadingReport reading = ReadingReport.of(table, parsed.content());
            if (options.isDry()) {
                return parsed.entity()
                        .apply(common(options.name(), parsed.content().sha256(), new UUID(0, 0), reading));
            }
            return keep(options.name(), parsed, reading);
        }
    }

    /**
     * Refuses a file whose stated length passes the limit, before a byte is read. A file that does not state its length
     * is counted as it comes.
     */
    void admit(long length) {
        if (length > storage.limits.bytes()) {
            throw BadTableException.pastLimit("bytes", storage.limits.bytes(), "bytes");
        }
    }

    /** Wraps a request's body, so that it is held to the least rate and to the team's share of the memory. */
    InputStream arriving(InputStream body) {
        return storage.teams.arriving(new PacedStream(body, storage.leastRate));
    }

    private LongConsumer claims(InputStream file, HeapBudget.Lease lease) {
        return bytes -> {
            if (file instanceof ArrivingFile arriving) {
                lease.requireRoomFor(bytes);
                arriving.willHold(bytes, storage.limits.bytes());
            }
            lease.grow(bytes);
        };
    }

    /** Erases an upload's content in the caller's transaction. */
    protected void eraseContent(E upload) {
        storage.blobs.erase(upload.blobId());
        storage.idempotency.forget(upload.id());
        recent.invalidate(upload.id());
    }

    /** Opens a file without mapping any column, under the same limits. */
    protected <T> T look(
            InputStream file,
            FileOptions options,
            List<Column> columns,
            ColumnMapping mapping,
            Function<Table, T> reader) {
        try (HeapBudget.Lease lease = storage.memory.lease();
                Table table = Table.open(
                        file, columns, mapping.completing(options.hints(Map.of())), storage.limits, lease::grow)) {
            return reader.apply(table);
        }
    }

    /** Stores what a caller sent, once for each idempotency key. */
    protected E keep(@Nullable String name, Parsed<E> parsed, ReadingReport reading) {
        return get(storage.idempotency
                .once(() -> kind + parsed.declared() + " " + parsed.content().sha256() + " " + name, () -> {
                    UUID id = store(name, parsed, reading, storage.disk::requireUntouched)
                            .id();
                    storage.teams.requireWithinQuota();
                    storage.audit.record("UPLOADED", id);
                    return id;
                })
                .toString());
    }

    /** Stores a table that the service made, inside the caller's transaction. */
    protected E store(String name, Parsed<E> parsed) {
        return store(name, parsed, ReadingReport.made("made by a certification", parsed.content()), () -> {});
    }

    private E store(@Nullable String name, Parsed<E> parsed, ReadingReport reading, Runnable beforeChunk) {
        return storage.transactions.execute(status -> {
            BlobStore.Stored blob =
                    storage.blobs.write(formatOf(parsed.content()), parsed.content()::writeCanonical, beforeChunk);
            E stored = uploads.saveAndFlush(parsed.entity().apply(common(name, blob.sha256(), blob.id(), reading)));
            parsed.whenStored().accept(stored);
            return stored;
        });
    }

    private Upload.Common common(@Nullable String name, String sha256, UUID blob, ReadingReport reading) {
        String shown = name == null || name.isBlank() ? kind + "-" + sha256.substring(0, 8) : name;
        return new Upload.Common(shown, sha256, blob, reading, storage.clock.instant());
    }

    /** Returns the name and version of the canonical form in which an upload is stored. */
    public String storedFormat(E upload) {
        return storage.blobs.describe(upload.blobId()).format();
    }
}
