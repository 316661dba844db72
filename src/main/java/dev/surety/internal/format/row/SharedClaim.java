package dev.surety.internal.format.row;

import java.util.function.LongConsumer;

/** Memory for things that are held one after another, so that only the largest need is claimed. */
public final class SharedClaim {
    private final LongConsumer memory;
    private long claimed;

    public SharedClaim(LongConsumer memory) {
        this.memory = memory;
    }

    public void atLeast(long bytes) {
        if (bytes > claimed) {
            memory.accept(bytes - claimed);
            claimed = bytes;
        }
    }

    /** Returns the memory claim for one more user, which claims step by step. */
    public LongConsumer next() {
        long[] own = {0};
        return bytes -> atLeast(own[0] += bytes);
    }
}
