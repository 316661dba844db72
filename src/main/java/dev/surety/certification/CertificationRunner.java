package dev.surety.certification;

import dev.surety.certification.job.Job;
import dev.surety.certification.job.JobRunner;
import dev.surety.engine.mdp.Progress;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.RequestMemory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;

/** Takes a job from its request to its certificate. Trials need the queue, which needs this, so theirs is looked up late. */
@Component
class CertificationRunner implements JobRunner {

    private final ProblemLoader loader;
    private final SubmittedProblemCache submitted;
    private final CertificateIssuer issuer;
    private final HeapBudget memory;
    private final Clock clock;
    private final ObjectProvider<BatchRunner> batches;

    CertificationRunner(
            ProblemLoader loader,
            SubmittedProblemCache submitted,
            CertificateIssuer issuer,
            HeapBudget memory,
            Clock clock,
            ObjectProvider<BatchRunner> batches) {
        this.batches = batches;
        this.loader = loader;
        this.submitted = submitted;
        this.issuer = issuer;
        this.memory = memory;
        this.clock = clock;
    }

    @Override
    public Optional<Result> run(Job job, Progress progress) {
        if (job.isBatch()) {
            batches.getObject().run(job.id(), progress);
            return Optional.empty();
        }
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.growPatiently(bytesToRun(job, progress), progress::checkpoint);
            CertificationInputs inputs = inputsOf(job);
            Instant started = clock.instant();
            ProblemLoader.Loaded loaded = submitted
                    .take(job.id())
                    .filter(kept -> loader.isCurrent(kept, inputs))
                    .orElseGet(() -> loader.load(inputs));
            progress.reached(0.1);
            JointResult result = loaded.run(inputs.request(), progress);
            return issuer.issue(job.id(), inputs, result)
                    ? Optional.of(
                            new Result(result.certificate().verdict(), Duration.between(started, clock.instant())))
                    : Optional.empty();
        }
    }

    /** Under a lease of its own, so that the job holds nothing while it waits for the rest. */
    private long bytesToRun(Job job, Progress progress) {
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.growPatiently(RequestMemory.bytesOfJson(job.request()), progress::checkpoint);
            return loader.bytesToRun(inputsOf(job));
        }
    }

    private CertificationInputs inputsOf(Job job) {
        return loader.find(job.request(CertificationRequest.class));
    }
}
