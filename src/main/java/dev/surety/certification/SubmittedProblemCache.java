package dev.surety.certification;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.surety.platform.NodeRole;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * Keeps the problem that a submission built, for a worker on the same node. No lease covers it meanwhile, so it is held
 * softly: the collector takes it before any leased work runs short, and the worker then builds it again.
 */
@Component
class SubmittedProblemCache {

    /** A job may be cancelled or run elsewhere, and then nobody comes for its problem. */
    private final Cache<UUID, SoftReference<ProblemLoader.Loaded>> byJob = Caffeine.newBuilder()
            .maximumSize(16)
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();

    private final boolean runsJobs;

    SubmittedProblemCache(@Value("${surety.role}") NodeRole role) {
        this.runsJobs = role != NodeRole.API;
    }

    void keep(UUID job, SoftReference<ProblemLoader.Loaded> problem) {
        if (runsJobs) {
            byJob.put(job, problem);
        }
    }

    /** Gives a problem once, so that two runs of a job share nothing. The caller holds the memory. */
    Optional<ProblemLoader.Loaded> take(UUID job) {
        return Optional.ofNullable(byJob.asMap().remove(job)).map(SoftReference::get);
    }
}
