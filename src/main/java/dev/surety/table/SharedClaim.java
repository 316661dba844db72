package dev.surety.table;

import java.util.function.LongConsumer;

/** Memory for things that are held one after another, so that only the largest need is claimed. */
final class SharedClaim {
    private final LongConsumer memory;
    private long claimed;

    SharedClaim(LongConsumer memory) {
        this.memory = memory;
    }

    void atLeast(long bytes) {
        if (bytes > claimed) {
            memory.accept(bytes - claimed);
            claimed = bytes;
        }
    }

    /** For one of them, which claims step by step. */
    LongConsumer next() {
        long[] own = {0};
        return bytes -> atLeast(own[0] += bytes);
    }
}
