package dev.surety.internal.format.row;

import dev.surety.table.Limits;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongConsumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Parses a long file's next rows on another thread, while the last ones are being used. A failure comes where it was in the file. */
public final class ReadAhead implements RowReader {
    /** A short file is not worth a thread. */
    private static final int ROWS_IN_STEP = 10_000;

    /** This many batches are enough that neither thread waits for the other to wake. */
    private static final int BATCHES = 8;

    private static final int BYTES_PER_BATCH = 1 << 20;

    private final Source source;
    private final int mostCells;
    private final LongConsumer memory;
    private final Deque<CompletableFuture<Filled>> coming = new ArrayDeque<>();
    private @Nullable ExecutorService parser;
    private @Nullable Filled current;
    private int taken;
    private int rowsInStep;
    private volatile boolean ended;

    /** A reader that can write its rows anywhere. */
    public interface Source extends RowReader {
        /** Fills the sink with the next row, or returns false at the end. */
        boolean nextInto(CellSink cells) throws IOException;

        @Override
        default boolean next(Row row) throws IOException {
            return nextInto(row);
        }
    }

    private record Filled(
            RowBatch batch,
            int rows,
            boolean last,
            @Nullable Throwable failure) {}

    public ReadAhead(Source source, Limits limits, LongConsumer memory) {
        this.source = source;
        this.mostCells = limits.columns();
        this.memory = memory;
    }

    @Override
    public boolean next(Row row) throws IOException {
        if (rowsInStep < ROWS_IN_STEP) {
            rowsInStep++;
            return source.next(row);
        }
        Filled filled = current;
        while (filled == null || taken == filled.rows()) {
            if (filled != null && filled.failure() != null) {
                return ExceptionUtils.rethrow(filled.failure());
            } else if (filled != null && filled.last()) {
                return false;
            }
            filled = exchange(filled);
            current = filled;
            taken = 0;
        }
        row.show(filled.batch(), taken++);
        return true;
    }

    @Override
    public String format() {
        return source.format();
    }

    @Override
    public boolean suggestsDecimalComma() {
        return source.suggestsDecimalComma();
    }

    /** Waits for the other thread, which must not touch a request's body after the answer. */
    @Override
    public void close() throws IOException {
        ended = true;
        coming.forEach(CompletableFuture::join);
        if (parser != null) {
            parser.shutdown();
        }
        source.close();
    }

    private Filled exchange(@Nullable Filled used) {
        if (parser == null) {
            memory.accept((long) BATCHES * BYTES_PER_BATCH);
            parser = Executors.newSingleThreadExecutor(work -> new Thread(work, "read-ahead"));
        }
        for (int more = used == null ? BATCHES : 1; more > 0; more--) {
            RowBatch batch = used == null ? new RowBatch(mostCells) : used.batch();
            coming.add(CompletableFuture.supplyAsync(() -> fill(batch), parser));
        }
        return coming.remove().join();
    }

    /** Fills a batch with rows. It touches this object only once, since the other thread writes to it for every row. */
    private Filled fill(RowBatch batch) {
        Source rows = source;
        boolean more = !ended;
        batch.rows = 0;
        try {
            while (more && !batch.isFull()) {
                more = rows.nextInto(batch);
                if (more) {
                    batch.endRow();
                }
            }
            if (!more) {
                ended = true;
            }
            return new Filled(batch, batch.rows, !more, null);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            ended = true;
            return new Filled(batch, batch.rows, true, e);
        }
    }
}
