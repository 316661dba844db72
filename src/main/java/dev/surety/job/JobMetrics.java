package dev.surety.job;

import dev.surety.engine.Verdict;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The queue's depth, and how jobs end. */
@Component
class JobMetrics {

    private final MeterRegistry registry;

    JobMetrics(MeterRegistry registry, JdbcClient jdbc) {
        this.registry = registry;
        for (JobStatus status : List.of(JobStatus.QUEUED, JobStatus.RUNNING)) {
            Gauge.builder("surety.jobs", () -> count(jdbc, status))
                    .tag("status", status.name())
                    .description("Unfinished jobs, on all nodes")
                    .register(registry);
        }
    }

    /** Counts the queued or the running jobs of all teams. */
    static long count(JdbcClient jdbc, JobStatus status) {
        return jdbc.sql("select count(*) from certification where status in ('QUEUED', 'RUNNING') and status = ?")
                .param(status.name())
                .query(Long.class)
                .single();
    }

    void succeeded(Verdict verdict, Duration taken) {
        registry.timer("surety.job.duration").record(taken);
        registry.counter("surety.verdicts", "verdict", verdict.name()).increment();
    }

    void failed() {
        registry.counter("surety.job.failures").increment();
    }
}
