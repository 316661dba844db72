package dev.surety.job;

import dev.surety.platform.error.MalformedRequestException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.async.DeferredResult;

/** Holds requests until their jobs end, without a thread or a connection for each. The job may be on another node. */
@Component
public class JobWaiters {

    private static final Logger LOG = LoggerFactory.getLogger(JobWaiters.class);

    private static final int LONGEST_WAIT = 600;

    private final JdbcClient jdbc;
    private final Set<Waiter> waiting = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService poller =
            Executors.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("waiters-"));
    private final ScheduledFuture<?> polling;

    /** What a waiting request is answered with. */
    public interface JobView {
        String id();

        JobStatus status();
    }

    private record Waiter(Set<UUID> jobs, Runnable answer) {}

    JobWaiters(JdbcClient jdbc) {
        this.jdbc = jdbc;
        this.polling = poller.scheduleWithFixedDelay(this::poll, 0, 25, TimeUnit.MILLISECONDS);
    }

    /** Returns how long a caller who asks for so many seconds waits. */
    public static Duration patience(int seconds) {
        if (seconds < 0) {
            throw new MalformedRequestException("wait", "It must not be negative.");
        }
        return Duration.ofSeconds(Math.min(seconds, LONGEST_WAIT));
    }

    /** Answers with what the lookup gives once the job has ended, or the time is up. */
    public <T extends JobView> DeferredResult<T> await(Supplier<T> lookup, Duration patience) {
        return await(lookup, job -> job.status().isFinal() ? Set.of() : Set.of(UUID.fromString(job.id())), patience);
    }

    /**
     * Answers once the jobs have finished or the patience has run out.
     *
     * @param unfinished gives the jobs to wait for
     */
    public <T> DeferredResult<T> await(Supplier<T> lookup, Function<T, Set<UUID>> unfinished, Duration patience) {
        T now = lookup.get();
        Set<UUID> jobs = unfinished.apply(now);
        DeferredResult<T> result = new DeferredResult<>(Math.max(1000, patience.toMillis()));
        if (jobs.isEmpty() || patience.isZero()) {
            result.setResult(now);
            return result;
        }
        Waiter waiter = new Waiter(jobs, () -> {
            try {
                result.setResult(lookup.get());
            } catch (RuntimeException e) {
                result.setErrorResult(e);
            }
        });
        result.onTimeout(waiter.answer());
        result.onCompletion(() -> waiting.remove(waiter));
        waiting.add(waiter);
        return result;
    }

    /** Answers all waiting requests at shutdown, since a graceful shutdown waits for open requests. */
    @EventListener(ContextClosedEvent.class)
    void release() {
        polling.cancel(false);
        poller.shutdown();
        waiting.forEach(waiter -> waiter.answer().run());
    }

    private void poll() {
        List<Waiter> asked = List.copyOf(waiting);
        if (asked.isEmpty()) {
            return;
        }
        try {
            Set<@Nullable UUID> open = jdbc.sql("select id from certification where status in ('QUEUED', 'RUNNING')")
                    .query(UUID.class)
                    .set();
            asked.stream()
                    .filter(waiter -> waiter.jobs().stream().noneMatch(open::contains))
                    .forEach(waiter -> {
                        waiting.remove(waiter);
                        waiter.answer().run();
                    });
        } catch (DataAccessException e) {
            LOG.debug("Waiting goes on while the database is unavailable", e);
        }
    }
}
