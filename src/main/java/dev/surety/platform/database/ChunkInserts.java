package dev.surety.platform.database;

import java.nio.ByteBuffer;
import java.sql.Connection;
import java.util.Arrays;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Inserts a blob's chunks on another thread, one at a time, so that the writer can fill the next meanwhile. They go through
 * the writer's own connection, and so belong to its transaction.
 */
final class ChunkInserts implements AutoCloseable {
    private final JdbcClient jdbc;
    private final UUID blob;
    private CompletableFuture<?> underWay = CompletableFuture.completedFuture(0);

    ChunkInserts(Connection connection, UUID blob) {
        this.jdbc = JdbcClient.create(new SingleConnectionDataSource(connection, true));
        this.blob = blob;
    }

    /** Waits for the chunk before, and throws what its insert threw. */
    void await() {
        CompletableFuture<?> last = underWay;
        underWay = CompletableFuture.completedFuture(0);
        try {
            last.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Copies the frame, so the caller may use its array again. The chunk before must have been awaited. */
    void add(ByteBuffer frame, int position) {
        byte[] data = Arrays.copyOfRange(frame.array(), frame.arrayOffset(), frame.arrayOffset() + frame.limit());
        underWay = CompletableFuture.supplyAsync(
                () -> jdbc.sql("insert into blob_chunk (blob_id, position, data) values (?, ?, ?)")
                        .params(blob, position, data)
                        .update());
    }

    /**
     * Waits for the pending inserts. No insert may outlive the transaction, so this waits even if the writing failed.
     */
    @Override
    public void close() {
        await();
    }
}
