package dev.surety.dataset;

import dev.surety.access.Caller;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.error.NotFoundException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Erases the datasets that are older than {@code surety.retention}, if that is set. Several nodes may do so at once. */
@Component
class Retention {
    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);

    private final @Nullable Duration period;
    private final DatasetEraser eraser;
    private final JdbcClient jdbc;

    Retention(@Value("${surety.retention:}") @Nullable Duration period, DatasetEraser eraser, JdbcClient jdbc) {
        this.period = period;
        this.eraser = eraser;
        this.jdbc = jdbc;
    }

    private record Expired(String id, String team) {}

    @Scheduled(initialDelayString = "1m", fixedDelayString = "1h")
    void sweep() {
        if (period == null) {
            return;
        }
        String reason = "It was older than the retention period of " + period.toDays() + " days.";
        for (Expired dataset : jdbc.sql(
                        "select id, team from dataset where erased_at is null and created_at < now() - make_interval(secs => ?) order by id")
                .param(period.toSeconds())
                .query(Expired.class)
                .list()) {
            try {
                Caller.workerFor(dataset.team()).call(() -> eraser.erase(dataset.id(), reason));
            } catch (ConflictException | NotFoundException e) {
                LOG.info("Dataset {} is past its retention, and was not erased: {}", dataset.id(), e.detail());
            }
        }
    }
}
