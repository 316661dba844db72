package dev.surety.platform;

import dev.surety.platform.error.BusyException;
import dev.surety.platform.error.TooLargeException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/** Shares the heap among uploads and jobs, so that one which cannot fit waits or is refused and takes nothing down. */
@Component
public class HeapBudget {

    private static final long KEPT_FOR_THE_SERVICE = 160L << 20;

    private final long capacity;
    private long used;

    HeapBudget() {
        this((long) (0.85 * (double) Runtime.getRuntime().maxMemory()) - KEPT_FOR_THE_SERVICE);
    }

    HeapBudget(long capacity) {
        this.capacity = Math.max(32L << 20, capacity);
    }

    public Lease lease() {
        return new Lease();
    }

    public long capacity() {
        return capacity;
    }

    /** Refuses work that would not fit even alone. */
    public void requireRoom(long bytes) {
        if (bytes > capacity) {
            throw new TooLargeException(
                    "This needs more than the %d MB of memory that the service has for data. Raise its heap with -Xmx, or group the log into counts."
                            .formatted(capacity >> 20));
        }
    }

    private synchronized boolean take(long bytes, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (used + bytes > capacity) {
                if (deadline - System.nanoTime() <= 0) {
                    return false;
                }
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
        used += bytes;
        return true;
    }

    private synchronized void release(long bytes) {
        used -= bytes;
        notifyAll();
    }

    /** Memory held by one piece of work. */
    public final class Lease implements AutoCloseable {

        private long held;

        /** Refuses more than would fit even alone. */
        public synchronized void requireRoomFor(long bytes) {
            requireRoom(held + bytes);
        }

        /** Adds to the lease if there is room within the given time. */
        public synchronized boolean tryGrow(long bytes, Duration patience) {
            requireRoomFor(bytes);
            boolean taken = take(bytes, patience);
            held += taken ? bytes : 0;
            return taken;
        }

        /** Waits for room for as long as the checkpoint does not throw. */
        public void growPatiently(long bytes, Runnable checkpoint) {
            while (!tryGrow(bytes, Duration.ofMillis(500))) {
                checkpoint.run();
            }
        }

        /** Adds to the lease, or tells the caller to come back. */
        public void grow(long bytes) {
            if (!tryGrow(bytes, Duration.ofSeconds(5))) {
                throw new BusyException("Other work is using the service's memory. Try again shortly.");
            }
        }

        @Override
        public synchronized void close() {
            if (held > 0) {
                release(held);
                held = 0;
            }
        }
    }
}
