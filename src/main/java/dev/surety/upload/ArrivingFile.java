package dev.surety.upload;

import dev.surety.table.SpooledFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A file that is read while it is still being sent. Its sender sets the pace, and so how long its memory is held. Once the team's
 * share is used up, the rest is therefore taken in on disk before the reading goes on.
 */
final class ArrivingFile extends InputStream {
    private final AtomicLong heldByTeam;
    private final long share;
    private InputStream source;
    private boolean arrived;
    private long held;

    ArrivingFile(InputStream body, AtomicLong heldByTeam, long share) {
        this.source = body;
        this.heldByTeam = heldByTeam;
        this.share = share;
    }

    /** Notes that the reading will hold more bytes. Call this before it takes that memory. */
    synchronized void willHold(long bytes, long mostBytes) {
        if (arrived) {
            return;
        }
        held += bytes;
        if (heldByTeam.addAndGet(bytes) > share) {
            heldByTeam.addAndGet(-bytes);
            held -= bytes;
            source = SpooledFile.restOf(source, mostBytes);
            release();
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
    }

    @Override
    public synchronized int read(byte[] buffer, int offset, int length) throws IOException {
        int count = source.read(buffer, offset, length);
        if (count < 0) {
            release();
        }
        return count;
    }

    @Override
    public synchronized void close() throws IOException {
        release();
        source.close();
    }

    private void release() {
        arrived = true;
        heldByTeam.addAndGet(-held);
        held = 0;
    }
}
