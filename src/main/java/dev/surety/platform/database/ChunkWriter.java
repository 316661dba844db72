package dev.surety.platform.database;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.function.ObjIntConsumer;
import org.apache.commons.codec.digest.DigestUtils;

/** Cuts content into zstd frames. They are compressed on other threads, and handed on in order on the writer's own. */
final class ChunkWriter extends OutputStream {
    static final int CHUNK = 2 << 20;

    private static final int MOST_UNDER_WAY = 2;

    private final ObjIntConsumer<ByteBuffer> frames;
    private final MessageDigest digest = DigestUtils.getSha256Digest();
    private final Deque<CompletableFuture<Chunk>> underWay = new ArrayDeque<>();
    private Chunk open = new Chunk();
    private int position;
    private long bytes;

    /** Holds one chunk's bytes. Its arrays are used again, since the collector is slow to free ones of this size. */
    private static final class Chunk {
        byte[] content = new byte[0];
        byte[] frame = new byte[0];
        int length;

        Chunk compress() {
            frame = ByteArrays.ensureCapacity(frame, (int) Zstd.compressBound(length), 0);
            try (ZstdCompressCtx zstd = new ZstdCompressCtx().setLevel(1)) {
                length = zstd.compressByteArray(frame, 0, frame.length, content, 0, length);
            }
            return this;
        }
    }

    /**
     * Creates a writer that hands on each compressed frame.
     *
     * @param frames takes each one and its position, and must not keep it
     */
    ChunkWriter(ObjIntConsumer<ByteBuffer> frames) {
        this.frames = frames;
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] source, int offset, int length) {
        digest.update(source, offset, length);
        bytes += length;
        for (int done = 0; done < length; ) {
            int part = Math.min(length - done, CHUNK - open.length);
            open.content = ByteArrays.grow(open.content, open.length + part);
            System.arraycopy(source, offset + done, open.content, open.length, part);
            open.length += part;
            done += part;
            if (open.length == CHUNK) {
                underWay.add(CompletableFuture.supplyAsync(open::compress));
                open = underWay.size() > MOST_UNDER_WAY
                        ? handOn(underWay.remove().join())
                        : new Chunk();
            }
        }
    }

    /** Returns the content's SHA-256. */
    String finish() {
        underWay.forEach(chunk -> handOn(chunk.join()));
        if (open.length > 0) {
            handOn(open.compress());
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    long bytes() {
        return bytes;
    }

    private Chunk handOn(Chunk chunk) {
        frames.accept(ByteBuffer.wrap(chunk.frame, 0, chunk.length), position++);
        chunk.length = 0;
        return chunk;
    }
}
