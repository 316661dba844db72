package dev.surety.trial;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.search.TrialStep;
import dev.surety.issuing.CertificationInputs;
import dev.surety.issuing.InputFinder;
import dev.surety.job.Job;
import dev.surety.job.JobRepository;
import dev.surety.job.JobRunner;
import dev.surety.job.JobStatus;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Applies a trial's batches in their order. A job works out every batch up to its own that is still to be applied, so
 * none waits for another. Each result is stored with its job's end, and only on the state from which it was worked out.
 */
@Component
class TrialRunner implements JobRunner {
    private final TrialStore trials;
    private final InputFinder finder;
    private final BatchWork batches;
    private final DatasetStore datasets;
    private final JobRepository jobs;
    private final TransactionTemplate transactions;
    private final AuditTrail audit;
    private final Clock clock;

    TrialRunner(
            TrialStore trials,
            InputFinder finder,
            BatchWork batches,
            DatasetStore datasets,
            JobRepository jobs,
            TransactionTemplate transactions,
            AuditTrail audit,
            Clock clock) {
        this.trials = trials;
        this.finder = finder;
        this.batches = batches;
        this.datasets = datasets;
        this.jobs = jobs;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    @Override
    public boolean runs(Job job) {
        return job.isBatch();
    }

    /**
     * Works through a trial's batches up to this job's. A batch has no verdict of its own, so the result is always
     * empty.
     */
    @Override
    public Optional<Result> run(Job job, Progress progress) {
        Map.Entry<UUID, Integer> place = trials.placeOf(job.id());
        String id = place.getKey().toString();
        for (TrialStore.Row trial = trials.get(id);
                trial.applied() <= place.getValue() && !isCancelled(trial);
                trial = trials.get(id)) {
            Optional<TrialState> before = trials.state(trial.id(), trial.applied());
            if (before.isPresent() || trial.applied() == 0) {
                apply(trial, before.orElse(null), progress);
            }
            progress.checkpoint();
        }
        return Optional.empty();
    }

    /** Returns whether closing the trial has cancelled the batch that comes next. */
    private boolean isCancelled(TrialStore.Row trial) {
        return trials.batch(trial.id(), trial.applied()).status() == JobStatus.CANCELLED;
    }

    private void apply(TrialStore.Row trial, @Nullable TrialState before, Progress progress) {
        int position = trial.applied();
        UUID job = trials.batch(trial.id(), position).job();
        Supplier<List<StoredDataset>> soFar = () -> trials.batches(trial.id()).stream()
                .limit(position + 1L)
                .map(batch -> datasets.get(batch.dataset().toString()))
                .toList();
        CertificationInputs inputs =
                finder.find(jobs.findById(job).orElseThrow().request(CertificationRequest.class));
        BatchWork.Worked worked = batches.work(job, inputs, trial.createdAt(), before, soFar, progress);
        transactions.executeWithoutResult(transaction -> {
            TrialStore.Row now = trials.lock(trial.id().toString());
            if (now.applied() != position || isCancelled(now)) {
                return;
            }
            jobs.revive(job);
            batches.charge(trial.id(), inputs);
            trials.apply(trial.id(), position, worked.step().state(), worked.look());
            String harm = worked.step().harm();
            if (harm != null && now.status() != TrialStatus.HARMFUL) {
                trials.harm(trial.id(), harm);
                audit.record("HARM_PROVED", trial.id());
            }
            TrialStep.Acceptance accepted = worked.step().accepted();
            if (accepted != null
                    && now.status() == TrialStatus.OPEN
                    && batches.issue(job, inputs, trial, soFar.get(), accepted)) {
                trials.accept(trial.id(), job);
            } else {
                jobs.succeed(job, clock.instant());
            }
        });
    }
}
