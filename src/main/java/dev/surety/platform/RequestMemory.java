package dev.surety.platform;

import dev.surety.internal.json.StoredJson;
import java.time.Duration;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Memory that a request holds until its answer is sent. Modest needs come from the service's own part of the heap, so that
 * reading goes on while a job has the whole budget.
 */
@Component
public class RequestMemory {
    /**
     * A request's memory is negligible below this size, since even all the container's threads together then take
     * little.
     */
    private static final long NEGLIGIBLE = 128L << 10;

    private static final long OWN_BYTES = 48L << 20;
    private static final ThreadLocal<@Nullable Holding> CURRENT = new ThreadLocal<>();

    private final HeapBudget own = new HeapBudget(OWN_BYTES);
    private final HeapBudget shared;

    RequestMemory(HeapBudget shared) {
        this.shared = shared;
    }

    /**
     * Returns about how many bytes JSON takes as text and as objects, where an entry of a map costs far more than its
     * characters.
     */
    public static long bytesOfJson(long length, long entries) {
        return 4 * length + 200 * entries;
    }

    public static long bytesOfJson(String json) {
        return bytesOfJson(json.length(), StringUtils.countMatches(json, ','));
    }

    public Holding begin() {
        Holding holding = new Holding();
        CURRENT.set(holding);
        return holding;
    }

    /** Raises what this thread's request holds to so much. A job has a lease of its own, and is left alone. */
    public void hold(long bytes) {
        Holding holding = CURRENT.get();
        if (holding != null && bytes > Math.max(NEGLIGIBLE, holding.bytes)) {
            long more = bytes - holding.bytes;
            if (bytes > OWN_BYTES || !holding.ofOwn.tryGrow(more, Duration.ZERO)) {
                holding.ofShared.grow(more);
            }
            holding.bytes = bytes;
        }
    }

    /** Reads stored JSON whose size a caller chose. */
    public <T> T read(String json, Class<T> type) {
        hold(bytesOfJson(json));
        return StoredJson.read(json, type);
    }

    public final class Holding implements AutoCloseable {
        private final HeapBudget.Lease ofOwn = own.lease();
        private final HeapBudget.Lease ofShared = shared.lease();
        private long bytes;

        @Override
        public void close() {
            CURRENT.remove();
            ofOwn.close();
            ofShared.close();
        }
    }
}
