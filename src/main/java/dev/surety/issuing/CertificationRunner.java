package dev.surety.issuing;

import dev.surety.certification.CertificationRequest;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.report.CertificationResult;
import dev.surety.internal.search.QuestionSearch;
import dev.surety.job.Job;
import dev.surety.job.JobRunner;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.RequestMemory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Takes a job from its request to its certificate. */
@Component
class CertificationRunner implements JobRunner {
    private final InputFinder finder;
    private final InputLoader loader;
    private final MemoryForecast forecast;
    private final SubmittedWork submitted;
    private final CertificateIssuer issuer;
    private final HeapBudget memory;
    private final Clock clock;

    CertificationRunner(
            InputFinder finder,
            InputLoader loader,
            MemoryForecast forecast,
            SubmittedWork submitted,
            CertificateIssuer issuer,
            HeapBudget memory,
            Clock clock) {
        this.finder = finder;
        this.loader = loader;
        this.forecast = forecast;
        this.submitted = submitted;
        this.issuer = issuer;
        this.memory = memory;
        this.clock = clock;
    }

    @Override
    public boolean runs(Job job) {
        return !job.isBatch();
    }

    @Override
    public Optional<Result> run(Job job, Progress progress) {
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.growPatiently(bytesToRun(job, progress), progress::checkpoint);
            CertificationInputs inputs = inputsOf(job);
            Instant started = clock.instant();
            QuestionSearch search = submitted
                    .take(job.id(), QuestionSearch.class, inputs)
                    .orElseGet(() -> loader.search(inputs, progress));
            progress.reached(0.1);
            CertificationResult result = search.certify(progress);
            return issuer.issue(job.id(), inputs, result)
                    ? Optional.of(
                            new Result(result.certificate().verdict(), Duration.between(started, clock.instant())))
                    : Optional.empty();
        }
    }

    /**
     * Returns how much memory the job needs. The request is read under a lease of its own, so that the job holds
     * nothing while it waits for the rest.
     */
    private long bytesToRun(Job job, Progress progress) {
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.growPatiently(RequestMemory.bytesOfJson(job.request()), progress::checkpoint);
            return forecast.bytesToRun(inputsOf(job));
        }
    }

    private CertificationInputs inputsOf(Job job) {
        return finder.find(job.request(CertificationRequest.class));
    }
}
