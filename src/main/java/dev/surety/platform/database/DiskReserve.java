package dev.surety.platform.database;

import dev.surety.platform.error.NoRoomException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Keeps uploads from filling the embedded server's disk, so that the gate still answers and data can still be deleted. */
@Component
public class DiskReserve {
    static final long BYTES = 128L << 20;

    private final @Nullable EmbeddedDatabase embedded;

    DiskReserve(@Nullable EmbeddedDatabase embedded) {
        this.embedded = embedded;
    }

    public void requireUntouched() {
        if (embedded != null && embedded.freeBytes() < BYTES) {
            throw new NoRoomException(
                    "The service's disk is nearly full, so it takes no uploads. Its operator must free some space.");
        }
    }
}
