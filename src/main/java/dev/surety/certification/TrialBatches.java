package dev.surety.certification;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.job.Job;
import dev.surety.certification.risk.RiskLedger;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.SameRows;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.RiskCharge;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.platform.HeapBudget;
import dev.surety.table.ColumnNames;
import dev.surety.table.Findings;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Checks and works out a trial's batches. The trial itself is kept elsewhere. */
@Component
public class TrialBatches {
    private static final String DATASET = "datasetId";

    private final ProblemLoader loader;
    private final DatasetStore datasets;
    private final ProposalLookup proposals;
    private final CertificateIssuer issuer;
    private final RiskLedger ledger;
    private final SameRows sameRows;
    private final HeapBudget memory;

    TrialBatches(
            ProblemLoader loader,
            DatasetStore datasets,
            ProposalLookup proposals,
            CertificateIssuer issuer,
            RiskLedger ledger,
            SameRows sameRows,
            HeapBudget memory) {
        this.loader = loader;
        this.datasets = datasets;
        this.proposals = proposals;
        this.issuer = issuer;
        this.ledger = ledger;
        this.sameRows = sameRows;
        this.memory = memory;
    }

    /**
     * A batch as its job is to have it.
     *
     * @param firstStart when its first episode began, if it has times
     */
    public record Admitted(
            CertificationRequest request,
            Job.UploadIds uploads,
            StoredDataset dataset,
            BatchOutline outline,
            @Nullable Double firstStart) {}

    /** Refuses a trial's request for whatever can be found wrong without data. */
    public static void admit(CertificationRequest request) {
        Periods.lengthOf(request);
        request.with(Map.of("discount", requireNonNullElse(request.discount(), 0.0)))
                .toDeclarations();
        require(
                request.datasetId() == null && request.modelId() == null,
                DATASET,
                "A trial takes its data as batches. Leave it out.");
        require(
                request.candidatePolicyId() != null && request.method() == Method.AUTO,
                "candidatePolicyId",
                "A trial fixes both policies, so it needs a candidate and no method.");
        require(request.baselineReturn() == null, "baselineReturn", "A trial measures the baseline too. Leave it out.");
        require(
                request.rewardRange() != null,
                "rewardRange",
                "A trial cannot read the range from batches to come. Declare it.");
        require(
                requireNonNullElse(request.guardrails(), List.<Guardrail>of()).stream()
                        .allMatch(guardrail -> guardrail.metric() == null || guardrail.range() != null),
                "guardrails",
                "A trial cannot read a metric's range from batches to come. Declare it.");
    }

    /**
     * Refuses a batch for what is wrong with it by itself.
     *
     * @param request the trial's, with the batch as its dataset
     */
    public Admitted admit(CertificationRequest request, Instant startedAt) {
        CertificationInputs inputs = loader.find(request);
        StoredDataset dataset = (StoredDataset) inputs.data();
        require(
                !proposals.wasFittedTo(
                        dataset.sha256(), requireNonNull(inputs.candidate()).sha256()),
                DATASET,
                "The service proposed the candidate from rows that this batch holds.");
        memory.requireRoom(loader.bytesToRun(inputs));
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.grow(loader.bytesToLoad(inputs));
            TrialCase batch = new TrialCase(loader.caseOf(inputs), startedAt);
            Log log = batch.batch().rows().log();
            require(
                    !batch.batch().facts().baselineFromLog(),
                    DATASET,
                    "The baseline is this batch's own action frequencies.");
            require(
                    batch.isLater() || !Boolean.TRUE.equals(request.candidateSawData()),
                    DATASET,
                    "The trial says that its candidate has seen data, so it takes only rows that are dated after it began.");
            boolean timed = log.time() != null;
            return new Admitted(
                    inputs.request(),
                    inputs.uploadIds(),
                    dataset,
                    new BatchOutline(
                            batch.admit(null),
                            Periods.originOf(log) != null,
                            timed ? Periods.starts(log).max().orElseThrow() : null,
                            Boolean.TRUE.equals(request.evenSplit())
                                    ? log.space().actions().names()
                                    : List.of()),
                    timed ? Periods.starts(log).min().orElseThrow() : null);
        }
    }

    /**
     * Refuses a batch that does not follow on from the trial's last.
     *
     * @param had the digests of all its batches
     */
    public void requireFollows(Admitted batch, StoredDataset last, BatchOutline before, Collection<String> had) {
        StoredDataset fresh = batch.dataset();
        require(
                Collections.disjoint(sameRows.of(fresh.sha256()), had),
                DATASET,
                "The trial has had rows of this dataset already. Send only the rows that came since its last batch.");
        for (String parameter : Stream.of(fresh, last)
                .flatMap(log ->
                        Stream.concat(log.parameters().keySet().stream(), log.reading().columns().keySet().stream()))
                .toList()) {
            require(
                    fresh.readAs(parameter).equals(last.readAs(parameter)),
                    DATASET,
                    "The batch was read with ?%s=%s, and the trial's others with %s."
                            .formatted(
                                    parameter,
                                    Findings.quote(fresh.readAs(parameter)),
                                    Findings.quote(last.readAs(parameter))));
        }
        BatchOutline outline = batch.outline();
        require(
                fresh.oneStep() == last.oneStep()
                        && outline.running() == before.running()
                        && outline.dated() == before.dated()
                        && fresh.reading()
                                .firstRows()
                                .get(0)
                                .keySet()
                                .equals(last.reading().firstRows().get(0).keySet()),
                DATASET,
                "The batch differs from the trial's others in whether it has episodes, propensities or dates.");
        require(
                outline.arms().equals(before.arms()),
                DATASET,
                "An even split needs the same actions in every batch. The others have "
                        + new ColumnNames(before.arms()).listing());
        require(
                batch.firstStart() == null
                        || before.lastStart() == null
                        || follows(batch.firstStart(), before.lastStart(), outline.dated()),
                DATASET,
                "The batch has rows from before the end of the trial's last one.");
        datasets.continuedEpisode(last, fresh)
                .ifPresent(name -> require(
                        false,
                        DATASET,
                        "The batch goes on with episode %s, which the last one cut off. Send each episode once, in one batch."
                                .formatted(Findings.quote(name))));
    }

    /** A batch that has been worked out, and is still to be stored. */
    public final class Worked {
        private final CertificationInputs inputs;
        private final TrialStep step;

        private Worked(CertificationInputs inputs, TrialStep step) {
            this.inputs = inputs;
            this.step = step;
        }

        public TrialState state() {
            return step.state();
        }

        public @Nullable TrialLook look() {
            return step.look();
        }

        /** A clause on what was proved harmed. */
        public @Nullable String harm() {
            return step.harm();
        }

        public boolean accepts() {
            return step.accepted() != null;
        }

        /** In the caller's transaction, as is {@link #issue}. */
        public void charge(UUID trial) {
            ledger.charge(
                    inputs.data().sha256(),
                    List.of(new RiskCharge(
                            "trial " + trial, inputs.request().toSettings().risk())));
        }

        /** Ends the batch's job in the trial's certificate. */
        public boolean issue(UUID job, UUID trial, Instant startedAt, List<StoredDataset> batches) {
            TrialEvidence evidence = new TrialEvidence(
                    trial.toString(),
                    startedAt,
                    batches.stream()
                            .map(batch -> new TrialEvidence.Batch(batch.id().toString(), batch.sha256(), batch.rows()))
                            .toList(),
                    step.scheduled(),
                    step.judgedUntil() == null
                            ? null
                            : Instant.ofEpochSecond(step.judgedUntil().longValue()));
            sameRows.join(
                    evidence.inputSha256(),
                    batches.stream().map(StoredDataset::sha256).toList());
            return issuer.issue(job, inputs.endingTrial(evidence), requireNonNull(step.accepted()));
        }
    }

    /**
     * @param request the batch's job's
     * @param before absent for the first batch
     * @param batches all up to this one, which only a scheduled look reads
     */
    public Worked work(
            CertificationRequest request,
            Instant startedAt,
            @Nullable TrialState before,
            Supplier<List<StoredDataset>> batches,
            Progress progress) {
        CertificationInputs inputs = loader.find(request);
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.growPatiently(loader.bytesToRun(inputs), progress::checkpoint);
            TrialCase batch = new TrialCase(loader.caseOf(inputs), startedAt);
            TrialState state = before != null ? before : batch.firstState();
            return new Worked(
                    inputs,
                    state.running()
                            ? new RunningTrial(batch, state, progress).step()
                            : new ScheduledTrial(batch, state)
                                    .step(
                                            () -> {
                                                List<StoredDataset> all = batches.get();
                                                // Each is held again in the joined log.
                                                lease.grow(all.stream()
                                                        .mapToLong(each ->
                                                                2 * datasets.bytesToLoad(each) + 100L * each.rows())
                                                        .sum());
                                                return all.stream()
                                                        .map(datasets::load)
                                                        .toList();
                                            },
                                            progress));
        }
    }

    /** A date without a time stands for its whole day, so a second batch of that day would repeat it. */
    private static boolean follows(double first, double last, boolean dated) {
        return first > last || (first == last && !(dated && Periods.isMidnight(last)));
    }

    private static void require(boolean holds, String field, String otherwise) {
        if (!holds) {
            throw new Refusal(field, otherwise);
        }
    }
}
