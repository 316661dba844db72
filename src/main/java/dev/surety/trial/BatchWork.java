package dev.surety.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.TrialEvidence;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.SameRows;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.ingest.log.UploadFinding;
import dev.surety.internal.kernel.LedgerKey;
import dev.surety.internal.kernel.TrialBatch;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.question.Question;
import dev.surety.internal.search.FalseAlarms;
import dev.surety.internal.search.TrialSearch;
import dev.surety.internal.search.TrialStep;
import dev.surety.issuing.CertificateIssuer;
import dev.surety.issuing.CertificationInputs;
import dev.surety.issuing.MemoryForecast;
import dev.surety.issuing.RiskLedger;
import dev.surety.issuing.SubmittedWork;
import dev.surety.platform.HeapBudget;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Works out one batch of a trial, and stores its risk and its certificate. The trial itself is kept by {@link TrialRunner}. */
@Component
class BatchWork {
    private final BatchAdmission admission;
    private final MemoryForecast forecast;
    private final SubmittedWork submitted;
    private final DatasetStore datasets;
    private final CertificateIssuer issuer;
    private final RiskLedger ledger;
    private final SameRows sameRows;

    private final HeapBudget memory;

    BatchWork(
            BatchAdmission admission,
            MemoryForecast forecast,
            SubmittedWork submitted,
            DatasetStore datasets,
            CertificateIssuer issuer,
            RiskLedger ledger,
            SameRows sameRows,
            HeapBudget memory) {

        this.admission = admission;
        this.forecast = forecast;
        this.submitted = submitted;
        this.datasets = datasets;
        this.issuer = issuer;
        this.ledger = ledger;
        this.sameRows = sameRows;
        this.memory = memory;
    }

    /**
     * A batch that has been worked out, and is still to be stored.
     *
     * @param look absent if none was due
     */
    record Worked(TrialStep step, @Nullable TrialLook look) {}

    /**
     * Works out one batch of a trial, under a lease on its memory.
     *
     * @param before absent for the first batch
     * @param batches all up to this one, which only a scheduled look reads
     */
    Worked work(
            UUID job,
            CertificationInputs inputs,
            Instant startedAt,
            @Nullable TrialState before,
            Supplier<List<StoredDataset>> batches,
            Progress progress) {
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.growPatiently(forecast.bytesToRun(inputs), progress::checkpoint);
            List<PremiseFinding> tooWeak =
                    tooWeak(inputs, before == null ? 0 : before.history().batches());
            TrialBatch batch = submitted
                    .take(job, TrialBatch.class, inputs)
                    .filter(admitted -> tooWeak.isEmpty())
                    .orElseGet(() -> admission.evaluate(inputs, startedAt, tooWeak, progress));
            Supplier<List<LoadedLog>> loadAll = () -> {
                List<StoredDataset> all = batches.get();
                // Each batch is held a second time in the joined log, and STEPWISE doubles what a test keeps of a row.
                long perRow =
                        inputs.request().horizon() != null || inputs.request().check() == Check.STEPWISE ? 200 : 100;
                lease.grow(all.stream()
                        .mapToLong(each -> 2 * datasets.bytesToLoad(each) + perRow * each.rows())
                        .sum());
                return all.stream().map(datasets::load).toList();
            };
            TrialStep step = TrialSearch.step(batch, before != null ? before : batch.firstState(), loadAll, progress);
            TrialState.Dates dates = step.state().dates();
            return new Worked(
                    step,
                    step.look() == null
                            ? null
                            : TrialLook.of(
                                    step.look(), inputs.request(), dates == null ? null : instant(dates.last())));
        }
    }

    /** Charges the trial's risk to the batch's rows, in the caller's transaction. */
    void charge(UUID trial, CertificationInputs inputs) {
        double risk = Question.riskOf(requireNonNull(inputs.request().confidence()));
        ledger.charge(inputs.data().sha256(), List.of(LedgerKey.ofTrial(trial, risk)));
    }

    /** Ends the batch's job in the trial's certificate, in the caller's transaction. Returns false if it has already ended. */
    boolean issue(
            UUID job,
            CertificationInputs inputs,
            TrialStore.Row trial,
            List<StoredDataset> batches,
            TrialStep.Acceptance accepted) {
        TrialEvidence evidence = new TrialEvidence(
                trial.id().toString(),
                trial.createdAt(),
                batches.stream()
                        .map(batch -> new TrialEvidence.Batch(batch.id().toString(), batch.sha256(), batch.rows()))
                        .toList(),
                accepted.scheduled(),
                accepted.judgedUntil() == null ? null : instant(accepted.judgedUntil()));
        sameRows.join(
                evidence.inputSha256(),
                batches.stream().map(StoredDataset::sha256).toList());
        return issuer.issue(job, inputs.endingTrial(evidence), accepted.result());
    }

    /**
     * Returns the upload's findings that chance would give too often in a trial of this length. A waived one always counts, since the
     * batch may have been taken only on that condition.
     */
    private static List<PremiseFinding> tooWeak(CertificationInputs inputs, int place) {
        List<FindingCode> waived = requireNonNullElse(inputs.request().waive(), List.of());
        return ((StoredDataset) inputs.data())
                .findings().stream()
                        .filter(finding -> !waived.contains(finding.code())
                                && requireNonNullElse(finding.chance(), 0.0) > FalseAlarms.levelOfUpload(place))
                        .map(UploadFinding::finding)
                        .toList();
    }

    private static Instant instant(double seconds) {
        return Instant.ofEpochSecond((long) seconds);
    }
}
