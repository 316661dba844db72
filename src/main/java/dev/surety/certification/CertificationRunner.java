package dev.surety.certification;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.job.Job;
import dev.surety.certification.job.JobRunner;
import dev.surety.engine.Certificate;
import dev.surety.engine.mdp.Progress;
import dev.surety.platform.HeapBudget;
import dev.surety.policy.PolicyDefinition;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Takes a job from its request to its certificate. */
@Component
class CertificationRunner implements JobRunner {

    private final ProblemLoader loader;
    private final SubmittedProblemCache submitted;
    private final CertificateIssuer issuer;
    private final HeapBudget memory;
    private final Clock clock;

    CertificationRunner(
            ProblemLoader loader,
            SubmittedProblemCache submitted,
            CertificateIssuer issuer,
            HeapBudget memory,
            Clock clock) {
        this.loader = loader;
        this.submitted = submitted;
        this.issuer = issuer;
        this.memory = memory;
        this.clock = clock;
    }

    @Override
    public Optional<Result> run(Job job, Progress progress) {
        CertificationInputs inputs = loader.find(job.request(CertificationRequest.class));
        try (HeapBudget.Lease lease = memory.lease()) {
            while (!lease.tryGrow(loader.bytesToRun(inputs), Duration.ofMillis(500))) {
                progress.checkpoint();
            }
            Instant started = clock.instant();
            ProblemLoader.Loaded loaded = submitted
                    .take(job.id())
                    .filter(kept -> loader.isCurrent(kept, inputs))
                    .orElseGet(() -> loader.load(inputs));
            progress.reached(0.1);
            JointResult result = loaded.run(inputs.request(), progress);
return issuer.issue(job.id(), inputs, result)
? Optional.of(new Result(result.certificate().verdict(), Duration.between(started, clock.instant())))
                    : Optional.empty();
        }
    }
}
