package dev.surety.trial;

import dev.surety.access.AuditTrail;
import dev.surety.certification.BatchRunner;
import dev.surety.certification.CertificationRequest;
import dev.surety.certification.TrialBatches;
import dev.surety.certification.TrialState;
import dev.surety.certification.job.JobRepository;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Progress;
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
 * Applies a trial's batches in their order. A job works out every batch up to its own that is still to be applied, so none waits for
 * another. Each result is stored with its job's end, and only on the state from which it was worked out.
 */
@Component
class TrialRunner implements BatchRunner {
    private final TrialStore trials;
    private final TrialBatches batches;
    private final DatasetStore datasets;
    private final JobRepository jobs;
    private final TransactionTemplate transactions;
    private final AuditTrail audit;
    private final Clock clock;

    TrialRunner(
            TrialStore trials,
            TrialBatches batches,
            DatasetStore datasets,
            JobRepository jobs,
            TransactionTemplate transactions,
            AuditTrail audit,
            Clock clock) {
        this.trials = trials;
        this.batches = batches;
        this.datasets = datasets;
        this.jobs = jobs;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    @Override
    public void run(UUID job, Progress progress) {
        Map.Entry<UUID, Integer> place = trials.placeOf(job);
        String id = place.getKey().toString();
        for (TrialStore.Row trial = trials.get(id); trial.applied() <= place.getValue(); trial = trials.get(id)) {
            Optional<TrialState> before = trials.state(trial.id(), trial.applied());
            if (before.isPresent() || trial.applied() == 0) {
                apply(trial, before.orElse(null), progress);
            }
            progress.checkpoint();
        }
    }

    private void apply(TrialStore.Row trial, @Nullable TrialState before, Progress progress) {
        int position = trial.applied();
        UUID job = trials.batch(trial.id(), position).job();
        Supplier<List<StoredDataset>> soFar = () -> trials.batches(trial.id()).stream()
                .limit(position + 1L)
                .map(batch -> datasets.get(batch.dataset().toString()))
                .toList();
        TrialBatches.Worked worked = batches.work(
                jobs.findById(job).orElseThrow().request(CertificationRequest.class),
                trial.createdAt(),
                before,
                soFar,
                progress);
        transactions.executeWithoutResult(transaction -> {
            TrialStore.Row now = trials.lock(trial.id().toString());
            if (now.applied() != position) {
                return;
            }
            jobs.revive(job);
            worked.charge(trial.id());
            trials.apply(trial.id(), position, worked.state(), worked.look());
            String harm = worked.harm();
            if (harm != null && now.status() != TrialStatus.HARMFUL) {
                trials.harm(trial.id(), harm);
                audit.record("HARM_PROVED", trial.id());
            }
            if (worked.accepts()
                    && now.status() == TrialStatus.OPEN
                    && worked.issue(job, trial.id(), trial.createdAt(), soFar.get())) {
                trials.accept(trial.id(), job);
            } else {
                jobs.succeed(job, clock.instant());
            }
        });
    }
}
