package dev.surety.platform.database;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A time by which this thread's calls to the database end, even if the server has frozen and closes nothing. */
public final class DatabaseDeadline implements AutoCloseable {
    private static final ThreadLocal<@Nullable DatabaseDeadline> CURRENT = new ThreadLocal<>();

    private final long nanos;

    private DatabaseDeadline(long nanos) {
        this.nanos = nanos;
    }

    public static DatabaseDeadline in(Duration patience) {
        DatabaseDeadline deadline = new DatabaseDeadline(System.nanoTime() + patience.toNanos());
        CURRENT.set(deadline);
        return deadline;
    }

    static @Nullable DatabaseDeadline current() {
        return CURRENT.get();
    }

    /** Returns the milliseconds left, and never 0, which the driver takes for no limit. */
    int millisLeft() {
        return (int) Math.max(1, (nanos - System.nanoTime()) / 1_000_000);
    }

    @Override
    public void close() {
        CURRENT.remove();
    }
}
