package dev.surety.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.EngineArguments;
import dev.surety.certification.Questions;
import dev.surety.dataset.BatchFactsStore;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.SameRows;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.internal.kernel.Periods;
import dev.surety.internal.kernel.TrialBatch;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.LogFacts;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Ratio;
import dev.surety.issuing.CertificationInputs;
import dev.surety.issuing.InputFinder;
import dev.surety.issuing.InputLoader;
import dev.surety.issuing.MemoryForecast;
import dev.surety.issuing.ProposalLookup;
import dev.surety.platform.HeapBudget;
import dev.surety.table.ColumnNames;
import dev.surety.table.Findings;
import java.lang.ref.SoftReference;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Refuses a trial's request, and its batches, for whatever can be found wrong before a job runs. */
@Component
class BatchAdmission {
    /** This parameter says when one file was exported, so it differs from batch to batch. */
    static final String OF_ONE_FILE = "observedUntil";

    /** A first batch may have these though the log that started its trial had not. They only add to what can be checked. */
    private static final Set<String> HARMLESS = Set.of("time", "propensity");

    private final InputFinder finder;
    private final InputLoader loader;
    private final MemoryForecast forecast;
    private final DatasetStore datasets;
    private final ProposalLookup proposals;
    private final SameRows sameRows;
    private final BatchFactsStore facts;
    private final BatchIds ids;
    private final Clock clock;
    private final HeapBudget memory;

    BatchAdmission(
            InputFinder finder,
            InputLoader loader,
            MemoryForecast forecast,
            DatasetStore datasets,
            ProposalLookup proposals,
            SameRows sameRows,
            BatchFactsStore facts,
            BatchIds ids,
            Clock clock,
            HeapBudget memory) {
        this.facts = facts;
        this.ids = ids;
        this.clock = clock;
        this.finder = finder;
        this.loader = loader;
        this.forecast = forecast;
        this.datasets = datasets;
        this.proposals = proposals;
        this.sameRows = sameRows;
        this.memory = memory;
    }

    /**
     * A batch as its job is to have it.
     *
     * @param firstStart when its first episode began, if it has times
     * @param meanPropensity as {@link BatchIds#meanPropensity} gives it
     * @param evaluated held softly, since the lease on its memory has ended
     */
    record Admitted(
            CertificationInputs inputs,
            BatchOutline outline,
            @Nullable Double firstStart,
            double meanPropensity,
            SoftReference<TrialBatch> evaluated) {

        StoredDataset dataset() {
            return (StoredDataset) inputs.data();
        }
    }

    /** Refuses a trial's request for whatever can be found wrong without data. */
    static void admit(CertificationRequest request) {
        Questions.periodOf(request);
        Questions.requireOneKindOfReturn(request);
        if (request.per() != null
                || request.guardrailsOrNone().stream().anyMatch(guardrail -> guardrail.per() != null)) {
            throw Ratio.inTrial();
        }
        EngineArguments.declarationsOf(request.with(Map.of("discount", requireNonNullElse(request.discount(), 0.0))));
        require(
                request.compared().isEmpty(),
                Field.CANDIDATES,
                "A trial has one candidate. Start one for each, or ask for a comparison.");
        require(
                request.datasetId() == null && request.modelId() == null,
                Field.DATASET,
                "A trial gets its data in batches, after it has started. Leave this field out.");
        require(
                request.candidatePolicyId() != null && request.method() == Method.AUTO,
                Field.CANDIDATE,
                "A trial fixes both policies, so it needs a candidate and no method.");
        if (request.rolloutShare() != null) {
            Questions.rollout(request);
        }
        require(
                request.baselineReturn() == null,
                Field.BASELINE_RETURN,
                "A trial measures the baseline's return itself, so leave this field out.");
        require(
                request.rewardRange() != null,
                Field.REWARD_RANGE,
                "A trial needs the lowest and highest possible reward before its first batch. Declare that range.");
        require(
                request.guardrailsOrNone().stream()
                        .allMatch(guardrail -> guardrail.metric() == null || guardrail.range() != null),
                Field.GUARDRAILS,
                "A trial needs each metric's lowest and highest possible value before its first batch. Declare that range.");
    }

    /**
     * Refuses a batch for what is wrong with it by itself. Its policies are evaluated here, and not in its job, because
     * a trial cannot go past a batch that it has taken.
     *
     * @param request the trial's, with the batch as its dataset
     * @param last the trial's last batch, if it has any
     */
    Admitted admit(CertificationRequest request, TrialStore.Row trial, TrialStore.@Nullable BatchRow last) {
        CertificationInputs inputs = finder.find(request);
        StoredDataset fresh = (StoredDataset) inputs.data();
        if (last == null) {
            requireReadAs(trial.firstReading(), fresh);
        }

        require(
                !proposals.wasFittedTo(
                        inputs.data().sha256(),
                        requireNonNull(inputs.candidate()).sha256()),
                Field.DATASET,
                "Surety learned this candidate from rows that this batch holds, so they cannot test it. Send only later rows.");
        memory.requireRoom(forecast.bytesToRun(inputs));
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.grow(forecast.bytesToLoad(inputs));
            TrialBatch batch = evaluate(inputs, trial.createdAt(), List.of(), Progress.NONE);
            ids.requireNoRepeats(fresh, batch);
            BatchDates.require(
                    batch.log(),
                    facts.factsOf(fresh).lines(),
                    datesOf(last),
                    Questions.periodOf(request),
                    clock.instant());
            require(
                    batch.isLater() || !Boolean.TRUE.equals(request.candidateSawData()),
                    Field.DATASET,
                    "This trial's candidate may have been trained on earlier data, so the trial takes only rows that are dated after it began.");
            Log log = batch.log();
            boolean timed = log.time() != null;
            return new Admitted(
                    inputs,
                    new BatchOutline(
                            batch.startsRunningTrial(),
                            Periods.originOf(log) != null,
                            timed ? Periods.starts(log).max().orElseThrow() : null,
                            batch.question().logger() instanceof Logger.EvenSplit
                                    ? log.space().actions().names()
                                    : List.of()),
                    timed ? Periods.starts(log).min().orElseThrow() : null,
                    BatchIds.meanPropensity(batch),
                    new SoftReference<>(batch));
        }
    }

    private BatchDates.@Nullable Before datesOf(TrialStore.@Nullable BatchRow last) {
        Double start =
                last == null || !last.outline().dated() ? null : last.outline().lastStart();
        return start == null
                ? null
                : new BatchDates.Before(
                        start,
                        datasets.get(requireNonNull(last).dataset().toString()).episodes());
    }

    /** Returns what each parameter came to for a log, whether it was given or a header was recognised. */
    static Map<String, String> readingOf(StoredDataset log) {
        Map<String, String> reading = new TreeMap<>(log.reading().columns());
        reading.putAll(log.parameters());
        reading.remove(OF_ONE_FILE);
        return reading;
    }

    /** Refuses a first batch that asks another question than the REJECT from which its trial was started. */
    private static void requireReadAs(Map<String, String> reading, StoredDataset fresh) {
        if (reading.isEmpty()) {
            return;
        }
        for (String parameter : Stream.concat(reading.keySet().stream(), fresh.parameters().keySet().stream())
                .toList()) {
            String before = reading.getOrDefault(parameter, "");
            require(
                    fresh.readAs(parameter).equals(before)
                            || parameter.equals(OF_ONE_FILE)
                            || (before.isEmpty() && HARMLESS.contains(parameter)),
                    Field.DATASET,
                    "The batch was read with %s, and the log that started the trial with %s. Read it alike, or start a new trial for the other question.",
                    Message.parameter(parameter, Findings.quote(fresh.readAs(parameter))),
                    Findings.quote(before));
        }
    }

    /**
     * Loads a batch and evaluates its policies. The caller holds the memory.
     *
     * @param tooWeak findings of its upload that do not count
     */
    TrialBatch evaluate(
            CertificationInputs inputs, Instant startedAt, List<PremiseFinding> tooWeak, Progress progress) {
        InputLoader.LoadedInputs loaded = loader.load(inputs);
        require(
                !loaded.facts().has(LogFacts.Trait.BASELINE_FROM_LOG),
                Field.DATASET,
                "The baseline is this batch's own action frequencies.");
        return TrialBatch.of(
                loaded.question(),
                loaded.policies(),
                loaded.rows(),
                loaded.facts()
                        .withFindings(loaded.facts().findings().stream()
                                .filter(finding -> !tooWeak.contains(finding))
                                .toList()),
                startedAt,
                Questions.periodOf(inputs.request()),
                progress);
    }

    /**
     * Refuses a batch that does not follow on from the trial's others, of which there is at least one. */
    void requireFollows(Admitted batch, List<TrialStore.BatchRow> had) {
        StoredDataset fresh = batch.dataset();
        StoredDataset last = datasets.get(had.get(had.size() - 1).dataset().toString());
        BatchOutline stored = had.get(had.size() - 1).outline();
        // A scheduled look sorts all batches by their stored times, and a logger that learned needs that order to be
        // true.
        BatchOutline before = stored.running()
                        || !Boolean.TRUE.equals(batch.inputs().request().loggerAdapted())
                ? stored.inSeconds()
                : stored;
        require(
                Collections.disjoint(
                        sameRows.of(fresh.sha256()),
                        had.stream().map(TrialStore.BatchRow::sha256).toList()),
                Field.DATASET,
                "The trial has had rows of this dataset already. Send only the rows that came since its last batch.");
        for (String parameter : Stream.of(fresh, last)
                .flatMap(log -> readingOf(log).keySet().stream())
                .toList()) {
            require(
                    fresh.readAs(parameter).equals(last.readAs(parameter)),
                    Field.DATASET,
                    "The batch was read with %s, and the trial's others with %s.",
                    Message.parameter(parameter, Findings.quote(fresh.readAs(parameter))),
                    Findings.quote(last.readAs(parameter)));
        }
        BatchOutline outline = batch.outline();
        // An earlier release dropped the times of counts. A trial that began under it goes on as one without dates.
        boolean timesWereDropped = !last.keeps("time") && !last.readAs("time").isEmpty();
        require(
                fresh.oneStep() == last.oneStep()
                        && outline.running() == before.running()
                        && (timesWereDropped || outline.dated() == before.dated())
                        && Stream.of(fresh, last)
                                .flatMap(log -> log.reading().firstRows().get(0).keySet().stream())
                                .allMatch(column -> fresh.keeps(column) == last.keeps(column)
                                        || (timesWereDropped && column.equals("time"))),
                Field.DATASET,
                "The batch differs from the trial's others in whether it has episodes, propensities or dates.");
        require(
                outline.arms().equals(before.arms()),
                Field.DATASET,
                "An even split needs the same actions in every batch. The others have %s",
                new ColumnNames(before.arms()).listing());
        require(
                batch.firstStart() == null
                        || before.lastStart() == null
                        || follows(batch.firstStart(), before.lastStart(), outline.dated()),
                Field.DATASET,
                "The batch has rows from before the end of the trial's last one.");
        ids.requireNew(
                fresh,
                batch.meanPropensity(),
                had.stream().map(TrialStore.BatchRow::dataset).toList());
    }

    /**
     * Returns whether a batch's first time comes after the previous batch's last. A date without a time stands for its
     * whole day, so a second batch of that day would repeat it.
     */
    private static boolean follows(double first, double last, boolean dated) {
        return first > last || (first == last && !(dated && Periods.isMidnight(last)));
    }

    private static void require(boolean holds, Field field, String otherwise, Object... arguments) {
        if (!holds) {
            throw new Refusal(field, otherwise, arguments);
        }
    }
}
