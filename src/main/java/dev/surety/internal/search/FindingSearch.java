package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.PremiseScreen;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.Question;
import dev.surety.engine.scored.Scores;
import dev.surety.internal.check.Guesses;
import dev.surety.internal.check.Restatement;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.kernel.BatchTest;
import dev.surety.internal.message.Message;
import dev.surety.internal.policy.Role;
import dev.surety.internal.question.Episodes;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Structure;
import dev.surety.table.ValueColumn;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the evidence against a check's premises, for a certification and for a trial's batch alike. */
public final class FindingSearch {
    /** The chances with which the scan of the logger, and that for pending outcomes, may fire on a sound log. */
    private static final double LOGGER_ALARM = 5e-4;

    private static final double PENDING_ALARM = 7.5e-4;

    /** This is the false-alarm rate of an {@link EffectScan}. */
    private static final double EFFECT_ALARM = 1e-3;

    /** Once one of these is found, a scan of the logger could only say the same in other words. */
    private static final Set<FindingCode> OF_THE_SPLIT =
            EnumSet.of(FindingCode.SAMPLE_RATIO_MISMATCH, FindingCode.LATE_FEATURE, FindingCode.RANDOMISED_BY_UNIT);

    private final Hypothesis hypothesis;
    private final Question order;
    private final Progress progress;

    /** Multiplies every false-alarm level. It is 1 for a certification, and a trial shares 1 among its batches or looks. */
    private final double alarmShare;

    private @Nullable ScannedRows rows;
    private @Nullable PremiseScreen screen;

    FindingSearch(Hypothesis hypothesis, Question order, double alarmShare, Progress progress) {
        this.alarmShare = alarmShare;
        this.hypothesis = hypothesis;
        this.order = order;
        this.progress = progress;
    }

    /** Returns the findings against one batch of a trial that is looked at after every one. */
    public static List<PremiseFinding> inBatch(BatchTest test, double alarmShare, Progress progress) {
        FindingSearch search = new FindingSearch(test.hypothesis(), test.order(), alarmShare, progress);
        Policy candidate = requireNonNull(test.hypothesis().problem().candidate());
        List<PremiseFinding> findings = search.usual(test.check(), candidate, row -> true);
        search.ofWeights(test.check(), candidate, row -> true).ifPresent(findings::add);
        search.addOfLogger(findings, test.check(), candidate);
        search.addOfEpisodes(findings, test.check(), candidate);
        search.rewordForRollout(findings);
        if (test.hypothesis().hasCovariates()) {
            search.addOfFeatures(
                    findings,
                    new Adjustment(
                            test.hypothesis(),
                            test.order().problem(),
                            Sample.of(test.order().log()),
                            candidate));
        }
        return findings;
    }

    /**
     * Returns the findings against one test. Propensities that are found wrong are not examined further.
     *
     * @param margin what the bound must exceed
     * @param unseen the rows that the candidate was not fitted to
     */
    List<PremiseFinding> against(Check check, Policy candidate, double margin, IntPredicate unseen) {
        // A stand-in for an outside model says nothing of the data, so only the baseline is scanned then.
        boolean scored = hypothesis.framing().scores() != null;
        List<PremiseFinding> findings =
                usual(check, scored ? hypothesis.problem().baseline() : candidate, unseen);
        if (findings.stream().noneMatch(each -> each.code() == FindingCode.WRONG_PROPENSITIES)) {
            ofWeights(check, candidate, unseen).ifPresent(findings::add);
        }
        addOfLogger(findings, check, candidate);
        addOfEpisodes(findings, check, candidate);
        if (rows().whole() && (rows().hasRows() || isCounted()) && rows().log().time() != null) {
            Stream.of(false, true)
                    .flatMap(byClock -> PendingScan.of(
                            PendingScan.blocks(rows().problem(), change(check, candidate), byClock),
                            margin,
                            hypothesis.question().risk(),
                            alarmShare * PENDING_ALARM / 2)
                            .stream())
                    .findFirst()
                    .ifPresent(findings::add);
        }
        rewordForRollout(findings);
        return findings;
    }

    /**
     * Rewords the findings for a rollout. A rollout has no propensities and no states of the caller's, so all doubts
     * about those are one about its split.
     */
    private void rewordForRollout(List<PremiseFinding> findings) {
        Set<FindingCode> ofShares =
                EnumSet.of(FindingCode.SAMPLE_RATIO_MISMATCH, FindingCode.LATE_FEATURE, FindingCode.WRONG_PROPENSITIES);
        Optional<PremiseFinding> first = findings.stream()
                .filter(finding -> ofShares.contains(finding.code()))
                .findFirst();
        if (hypothesis.structure().arms() != null && first.isPresent()) {
            findings.removeIf(finding -> ofShares.contains(finding.code()));
            findings.add(
                    0,
                    new PremiseFinding(
                            FindingCode.SAMPLE_RATIO_MISMATCH,
                            "The arms do not have their stated shares, among all episodes or among those of one kind. "
                                    + (first.get().code() == FindingCode.SAMPLE_RATIO_MISMATCH
                                            ? first.get().text()
                                            : "So an arm has lost episodes, or was treated differently before the policies differ."),
                            Message.of(
                                            "Export every episode that got an arm. If the share changed, give each episode's own with %s.",
                                            Message.parameter("armShare"))
                                    .toString()));
        }
    }

    /** Returns the evidence against what STEPWISE takes to be known before each action. */
    Optional<PremiseFinding> againstGuesses(Guesses guesses, Policy candidate) {
        Log log = rows().log();
        return effects(Check.STEPWISE, candidate, log.starts()::previousSetBit)
                .lateValues(guesses.ofRows(), alarmShare * EFFECT_ALARM);
    }

    /** Adds a feature that the action has changed. This finding names the feature, so it replaces a vaguer one of its kind. */
    void addOfFeatures(List<PremiseFinding> findings, Adjustment features) {
        features.lateFeature(alarmShare * EFFECT_ALARM).ifPresent(late -> {
            findings.removeIf(finding -> finding.code() == FindingCode.LATE_FEATURE);
            findings.add(late);
        });
    }

    /** Adds what the episodes show where the question has cut them short or taken them apart. */
    private void addOfEpisodes(List<PremiseFinding> findings, Check check, Policy candidate) {
        Episodes episodes = hypothesis.structure().episodes();
        if (episodes != null
                && (hypothesis.question().dynamics().horizon() != null || episodes.arms() != null)
                && findings.stream().noneMatch(finding -> finding.code() == FindingCode.UNFINISHED_MISSING)) {
            PremiseScreen.ofUnfinished(episodes.uploaded(), alarmShare).ifPresent(findings::add);
        }
        if (hypothesis.question().dynamics().eachDecision()) {
            ValueColumn episode =
                    requireNonNull(hypothesis.structure().features().get(Structure.EPISODE));
            effects(check, candidate, row -> (int) episode.number(row))
                    .carryOver(alarmShare * EFFECT_ALARM)
                    .ifPresent(findings::add);
        }
    }

    private EffectScan effects(Check check, Policy candidate, IntUnaryOperator episodeOf) {
        return new EffectScan(
                rows().log(), hypothesis.structure().unknownRewards(), change(check, candidate), episodeOf);
    }

    /** Returns the evidence against the support that PAIRED takes from the logger's cells. */
    Optional<PremiseFinding> againstCells(Restatement cells, Policy candidate, IntPredicate unseen) {
        Question refined = cells.question();
        return new PremiseScreen(refined.problem(), hypothesis.logging(), refined.ordering(), alarmShare, progress)
                .ofSupport(cells.candidate(candidate), refined.logger(), unseen);
    }

    /** Adds what the features and the time show. A mismatch of the split comes first, since it causes the others. */
    private void addOfLogger(List<PremiseFinding> findings, Check check, Policy candidate) {
        if (isCounted()) {
            new CountScan(hypothesis, order)
                    .find(alarmShare * LOGGER_ALARM)
                    .ifPresent(finding -> findings.add(0, finding));
        }
        if (!rows().hasRows()) {
            return;
        }
        LoggerScan logger = new LoggerScan(rows(), hypothesis, candidate);
        // Episodes that each keep one action upset the shares too, and that cause says more than their mismatch does.
        if (hypothesis.question().dynamics().eachDecision()
                || hypothesis.question().unwaived(findings).stream()
                        .noneMatch(finding -> OF_THE_SPLIT.contains(finding.code()))) {
            double level = alarmShare * LOGGER_ALARM;
            logger.against(check, level)
                    .filter(finding -> findings.stream().noneMatch(earlier -> earlier.code() == finding.code()))
                    .ifPresent(finding -> findings.add(0, finding));
        }
        progress.checkpoint();
    }

    /** Returns the episodes' estimates of the gain, by blocks of time. */
    List<Moments> gainByTime(Check check, Policy candidate) {
        return PendingScan.blocks(rows().problem(), change(check, candidate), false);
    }

    /** Returns the candidate's weight on each row less the baseline's. */
    private IntToDoubleFunction change(Check check, Policy candidate) {
        int[] pair = rows().log().pair();
        Scores scores = hypothesis.framing().scores();
        IntToDoubleFunction propensity = check.assumesMarkov()
                ? rows().frequencies()
                : rows().propensities(hypothesis.logging().byBaseline());
        return row -> (scores != null
                        ? scores.candidate()[row] - scores.baseline()[row]
                        : candidate.of(pair[row])
                                - hypothesis.problem().baseline().of(pair[row]))
                / propensity.applyAsDouble(row);
    }

    private boolean isCounted() {
        return order.states(Question.Statement.STAYS_COUNTED);
    }

    private ScannedRows rows() {
        if (rows == null) {
            rows = ScannedRows.of(hypothesis, order);
        }
        return rows;
    }

    /**
     * Returns the screen that runs the scans. The scans sample the log, which takes time, so they are set up only when
     * a finding is sought.
     */
    PremiseScreen screen() {
        if (screen == null) {
            screen = new PremiseScreen(
                    rows().whole() ? rows().problem() : order.problem(),
                    hypothesis.logging(),
                    order.ordering(),
                    alarmShare,
                    progress);
        }
        return screen;
    }

    private List<PremiseFinding> usual(Check check, Policy candidate, IntPredicate unseen) {
        List<PremiseFinding> findings = new ArrayList<>(hypothesis.provenance().findings());
        findings.addAll(screen().against(check, candidate, unseen));
        return findings;
    }

    /** Tests an outside model's scores, and then the support that PAIRED and STEPWISE count on. */
    private Optional<PremiseFinding> ofWeights(Check check, Policy candidate, IntPredicate unseen) {
        return Optional.ofNullable(hypothesis.framing().scores())
                .flatMap(scores -> ofScores(scores.candidate(), Role.CANDIDATE)
                        .or(() -> ofScores(scores.baseline(), Role.BASELINE)))
                .or(() -> check == Check.PAIRED || check == Check.STEPWISE
                        ? screen().ofSupport(candidate, order.logger(), unseen)
                        : Optional.empty());
    }

    private Optional<PremiseFinding> ofScores(double[] scores, Role role) {
        return PremiseScreen.ofScores(Scores.reweighted(order.problem(), scores), role.noun(), alarmShare);
    }
}
