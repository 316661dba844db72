package dev.surety.platform.database;

import com.github.luben.zstd.Zstd;
import dev.surety.platform.RequestMemory;
import dev.surety.platform.error.GoneException;
import dev.surety.platform.error.NotFoundException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.security.MessageDigest;
import java.util.Enumeration;
import java.util.HexFormat;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Streams large content into and out of PostgreSQL, as independent zstd frames. */
@Component
public class BlobStore {

    private static final int CHUNK = ChunkWriter.CHUNK;

    private static final String ERASED = "erased";

    private final JdbcClient jdbc;
    private final DataSource dataSource;
    private final RequestMemory memory;

    BlobStore(JdbcClient jdbc, DataSource dataSource, RequestMemory memory) {
        this.dataSource = dataSource;
        this.jdbc = jdbc;
        this.memory = memory;
    }

    /** A stored blob, with the digest and length of its uncompressed content. */
    public record Stored(UUID id, String format, String sha256, long bytes) {}

    /**
     * Writes a blob in the caller's transaction.
     *
     * @param format a name and a version, which a reader must ask for
     */
    @Transactional(propagation = Propagation.MANDATORY)
    public Stored write(String format, Consumer<OutputStream> content) {
        return write(format, content, () -> {});
    }

    /**
     * Writes a blob in the caller's transaction, with a check before each chunk.
     *
     * @param beforeChunk throws if no more may be written
     */
    @Transactional(propagation = Propagation.MANDATORY)
    public Stored write(String format, Consumer<OutputStream> content, Runnable beforeChunk) {
        UUID id = UUID.randomUUID();
        Stored stored;
        try (ChunkInserts inserts = new ChunkInserts(DataSourceUtils.getConnection(dataSource), id)) {
            ChunkWriter out = new ChunkWriter((frame, position) -> {
                inserts.await();
                beforeChunk.run();
                inserts.add(frame, position);
            });
            content.accept(out);
            stored = new Stored(id, format, out.finish(), out.bytes());
        }
        jdbc.sql("insert into blob (id, format, sha256, bytes) values (:id, :format, :sha256, :bytes)")
                .paramSource(stored)
                .update();
        return stored;
    }

    public Stored describe(UUID id) {
        return jdbc.sql("select * from blob where id = ?")
                .param(id)
                .query(Stored.class)
                .optional()
                .orElseThrow(() -> new NotFoundException("The content has just been deleted."));
    }

    /** Opens the content. Its last chunk is given only if the whole matches the digest. */
    @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
    public InputStream read(UUID id, String format) {
        Stored stored = describe(id);
        if (stored.format().equals(ERASED)) {
            throw new GoneException("The content has just been erased.");
        } else if (!stored.format().equals(format)) {
            throw new IllegalStateException(
                    "Blob %s has the format %s, and this release reads %s".formatted(id, stored.format(), format));
        }
        memory.hold(3 * Math.min(CHUNK, stored.bytes()));
        MessageDigest digest = DigestUtils.getSha256Digest();
        int chunks = Math.toIntExact((stored.bytes() + CHUNK - 1) / CHUNK);
        return new SequenceInputStream(new Enumeration<InputStream>() {
            private int position;
            private @Nullable CompletableFuture<byte[]> coming;

            @Override
            public boolean hasMoreElements() {
                return position < chunks;
            }

            @Override
            public InputStream nextElement() {
                byte[] chunk = coming == null ? unpack(frame(0)) : coming.join();
                if (++position < chunks) {
                    // The next chunk is unpacked while this one is read. It is fetched on this thread, which may be in
                    // a transaction.
                    byte[] frame = frame(position);
                    coming = CompletableFuture.supplyAsync(() -> unpack(frame));
                } else if (!HexFormat.of().formatHex(digest.digest()).equals(stored.sha256())) {
                    throw new IllegalStateException("Blob " + id + " no longer matches its digest");
                }
                return new ByteArrayInputStream(chunk);
            }

            private byte[] frame(int place) {
                return jdbc.sql("select data from blob_chunk where blob_id = ? and position = ?")
                        .params(id, place)
                        .query((row, n) -> row.getBytes(1))
                        .optional()
                        .orElseThrow(() -> new GoneException("The content has just been deleted or erased."));
            }

            private byte[] unpack(byte[] frame) {
                byte[] chunk = Zstd.decompress(frame, (int) Math.min(CHUNK, stored.bytes()));
                digest.update(chunk);
                return chunk;
            }
        }) {
            @Override
            public void close() {
                // Nothing is held open, and the inherited method would fetch every chunk that is left.
            }
        };
    }

    public void delete(UUID id) {
        jdbc.sql("delete from blob where id = ?").param(id).update();
    }

    /** Removes the content, and keeps the entry that others refer to. */
    @Transactional(propagation = Propagation.MANDATORY)
    public void erase(UUID id) {
        jdbc.sql("delete from blob_chunk where blob_id = ?").param(id).update();
        jdbc.sql("update blob set format = ?, bytes = 0 where id = ?")
                .params(ERASED, id)
                .update();
    }
}
