package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Certificate;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.witness.Witness;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.kernel.Kernel;
import dev.surety.internal.kernel.Periods;
import dev.surety.internal.kernel.RunningTrial;
import dev.surety.internal.kernel.TrialBatch;
import dev.surety.internal.kernel.TrialSchedule;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Premise;
import dev.surety.internal.question.Study;
import dev.surety.internal.report.CertificateDraft;
import dev.surety.internal.report.CertificationResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Adds a batch to a trial of either kind: it seeks the findings and the proofs, and writes the certificate of an ACCEPT. */
public final class TrialSearch {
    private final TrialBatch batch;
    private final ShareWatch shares;
    private final GroupWatch groups;
    private final PendingWatch pending;
    private final Progress progress;

    private TrialSearch(TrialBatch batch, TrialState before, Progress progress) {
        this.shares = new ShareWatch(batch.reward(), before);
        this.groups = new GroupWatch(batch.reward(), before);
        this.pending = new PendingWatch(batch, before, progress);
        this.batch = batch;
        this.progress = progress;
    }

    /**
     * Adds a batch to a trial, and judges it if a look is due.
     *
     * @param before the sums of a running trial are added to in place
     * @param batches loads all the trial's batches, this one last. It is called only when a scheduled look is due
     */
    public static TrialStep step(
            TrialBatch batch, TrialState before, Supplier<List<LoadedLog>> batches, Progress progress) {
        TrialSearch search = new TrialSearch(batch, before, progress);
        TrialState judged = before.with(
                search.shares.finding().or(search.groups::finding).stream().toList());
        if (search.waives(FindingCode.OUTCOMES_PENDING)) {
            // The ACCEPT will not wait, so the evidence must weaken its guarantee, as any waived finding does.
            judged = judged.with(
                    search
                            .pending
                            .evidence(place ->
                                    batch.question().goals().get(place).margin().amount())
                            .stream()
                            .toList());
        }
        return search.remembering(before.running() ? search.running(judged) : search.scheduled(judged, batches));
    }

    /** Adds the batch to the trial's history, and puts off an ACCEPT that a fault could explain, unless that has been waived. */
    private TrialStep remembering(TrialStep step) {
        TrialState.History before = step.state().history();
        FindingCode waitsFor = step.accepted() == null
                ? before.waitsFor()
                : suspicion(requireNonNull(step.look()).outcomes());
        return new TrialStep(
                step.state()
                        .withHistory(new TrialState.History(
                                before.batches() + 1, shares.sums(), groups.sums(), pending.sums(), waitsFor)),
                step.look(),
                waitsFor == null ? step.accepted() : null,
                step.harm());
    }

    /**
     * Returns the suspected finding for which an ACCEPT should wait, or null. A finding on the shares that leaves an
     * ACCEPT standing has been waived.
     */
    private @Nullable FindingCode suspicion(List<Estimated> outcomes) {
        if (shares.finding().isEmpty() && (shares.holdsBack(outcomes.get(0)) || groups.holdsBack())) {
            return FindingCode.SAMPLE_RATIO_MISMATCH;
        }
        return !waives(FindingCode.OUTCOMES_PENDING)
                        && pending.evidence(place -> outcomes.get(place).bound().margin())
                                .isPresent()
                ? FindingCode.OUTCOMES_PENDING
                : null;
    }

    private boolean waives(FindingCode code) {
        return batch.question().options().waived().contains(code);
    }

    private TrialStep running(TrialState before) {
        double alarmShare = FalseAlarms.shareOfScans(
                before.history().batches(), batch.tests().size());
        RunningTrial.Step step =
                RunningTrial.step(batch, before, test -> FindingSearch.inBatch(test, alarmShare, progress), progress);
        RunningTrial.Look accepted = step.accepted();
        return new TrialStep(
                step.state(),
                new TrialStep.Look(
                        step.state().rows(), step.last().outcomes(), step.last().upperBound()),
                accepted == null
                        ? null
                        : new TrialStep.Acceptance(result(accepted, step.state()), null, step.judgedUntil()),
                step.harmed() == null ? null : harmTo(step.harmed()));
    }

    private CertificationResult result(RunningTrial.Look look, TrialState state) {
        Hypothesis reward = batch.reward().hypothesis();
        Estimated estimated = look.outcomes().get(0);
        CertificateDraft draft = new CertificateDraft(
                        look.decision(),
                        reward,
                        Candidate.of(requireNonNull(reward.problem().candidate())),
                        new Certificate.Returns(estimated.baseline() + estimated.gain(), estimated.baseline()),
                        new Loss(
                                reward.problem().returnRange().width(),
                                null,
                                new Witness(Map.of(), batch.evidence().stamp(TestPlan.EMPTY))))
                .upperBound(estimated.upper())
                .endingTrial(
                        state,
                        Premise.LOSS_BOUND_RANGE.statedAs(
                                "For the loss bound and each policy's own return: a trial proves nothing of them, so they follow from the range."))
                .warningOf(List.of());
        return new CertificationResult(
                draft,
                null,
                look.outcomes().subList(1, look.outcomes().size()),
                List.of(),
                null,
                null,
                null,
                List.of());
    }

    private TrialStep scheduled(TrialState before, Supplier<List<LoadedLog>> batches) {
        TrialState counted = TrialSchedule.after(batch, before);
        if (counted.nextLook() == before.nextLook()) {
            return new TrialStep(counted, null, null, null);
        }
        int place = counted.nextLook() - 1;
        Study look = TrialSchedule.look(batch, counted, batches.get(), place, progress);
        List<Hypothesis> tests = leading(look);
        if (tests.size() < batch.tests().size()) {
            return new TrialStep(counted, null, null, null);
        }
        CertificationResult result = QuestionSearch.ofLook(
                        look.question(), tests, FalseAlarms.shareOfScans(place, tests.size()), progress)
                .certify(progress);
        TrialState state = counted.with(result.certificate().findings());
        // The goals share the risk of a false alarm, and so do the whole look and its later half.
        double risk = TrialSchedule.riskOf(batch, place) / tests.size() / 2;
        List<Decision> reversed = reversed(tests, risk);
        String harm = harm(reversed)
                .or(() -> harm(reversed(leading(laterHalf(look)), risk)))
                .orElse(null);
        List<Estimated> outcomes = new ArrayList<>(result.guardrails());
        outcomes.add(0, result.draft().estimated());
        double upperBound = Math.max(
                outcomes.get(0).gain(),
                -reversed.get(0).bounds().get(0).bounds().improvement());
        Log log = look.log().log();
        Decision decision = Kernel.decide(
                look.question(),
                outcomes.stream()
                        .map(each -> each.bound().with(counted.findings()))
                        .toList());
        TrialStep.Acceptance accepted = null;
        if (decision.accepts() && harm == null) {
            result.draft().decidedBy(decision).endingTrial(state);
            accepted = new TrialStep.Acceptance(
                    result,
                    place,
                    state.dates() == null ? null : Periods.starts(log).max().orElseThrow());
        }
        return new TrialStep(state, new TrialStep.Look(log.transitions(), outcomes, upperBound), accepted, harm);
    }

    /** Returns the hypotheses up to the first guardrail whose segment has no episode. */
    private static List<Hypothesis> leading(Study study) {
        return study.hypothesesWithRows().stream()
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
    }

    /**
     * Returns the later half of a look's rows. An average from the start is slow to show harm that came late. Rows
     * without an order have no later half.
     */
    private static Study laterHalf(Study look) {
        Log log = look.log().log();
        int from = log.isOrdered() ? log.starts().previousSetBit(log.rows() / 2) : 0;
        return look.only(IntStream.range(from, log.rows()).toArray());
    }

    /** Tests each goal with the policies exchanged, so that an ACCEPT is a proof of harm. */
    private List<Decision> reversed(List<Hypothesis> tests, double risk) {
        return IntStream.range(0, tests.size())
                .mapToObj(place -> new HypothesisSearch(tests.get(place).reversed(risk, place > 0))
                        .decide(Stages.silent(progress)))
                .toList();
    }

    private Optional<String> harm(List<Decision> reversed) {
        return IntStream.range(0, reversed.size())
                .filter(place -> reversed.get(place).accepts())
                .mapToObj(this::harmTo)
                .findFirst();
    }

    private String harmTo(int place) {
        return place == 0
                ? "the new policy is worse"
                : "the guardrail on "
                        + batch.question().goals().get(place).outcome().describe() + " is broken";
    }
}
