package dev.surety.platform.database;

import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.LivenessState;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.scheduling.annotation.Scheduled;

/** Starts the embedded server again whenever it has ended. While that keeps failing, the node is not live. */
final class DatabaseSupervisor {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseSupervisor.class);

    /** The first tries can fail only because the old server's processes have not all ended. */
    private static final int TRIES_WHILE_LIVE = 10;

    private final EmbeddedDatabase database;
    private final ApplicationEventPublisher events;
    private int failures;

    DatabaseSupervisor(EmbeddedDatabase database, ApplicationEventPublisher events) {
        this.database = database;
        this.events = events;
    }

    @Scheduled(initialDelay = 1000, fixedDelay = 1000)
    void check() {
        if (!database.isDown() || restart()) {
            if (failures >= TRIES_WHILE_LIVE) {
                AvailabilityChangeEvent.publish(events, this, LivenessState.CORRECT);
            }
            failures = 0;
        } else if (++failures == TRIES_WHILE_LIVE) {
            LOG.error(
                    "The embedded PostgreSQL does not start, and is tried again each second. {}",
                    database.isDiskFull()
                            ? FullDisk.MESSAGE
                            : "See " + database.home().resolve("server.log") + ".");
            AvailabilityChangeEvent.publish(events, this, LivenessState.BROKEN);
        }
    }

    private boolean restart() {
        try {
            // On a full disk it would only fail again, and write that down in what room is left.
            if (!database.isDiskFull() && database.restart()) {
                LOG.warn("The embedded PostgreSQL had ended, and was started again");
                return true;
            }
        } catch (IOException | IllegalStateException e) {
            LOG.debug("The embedded PostgreSQL could not be started", e);
        }
        return false;
    }
}
