package dev.surety.platform;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** Ids are opaque to callers, so a malformed one is just an unknown one. */
public final class Ids {

    /** This id lies above every other, so a list without a cursor starts from it. */
    public static final UUID LAST = new UUID(-1, -1);

    private static final Pattern FORM = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

    private static final AtomicInteger COUNTER = new AtomicInteger();

    private Ids() {}

    /** Returns a new id, later than those before it. */
    public static UUID next() {
        return new UUID(
                System.currentTimeMillis() << 16 | 0x7000 | (COUNTER.getAndIncrement() & 0xFFF),
                ThreadLocalRandom.current().nextLong() >>> 2 | Long.MIN_VALUE);
    }

    public static Optional<UUID> parse(String id) {
        return FORM.matcher(id).matches() ? Optional.of(UUID.fromString(id)) : Optional.empty();
    }
}
