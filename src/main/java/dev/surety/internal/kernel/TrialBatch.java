package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Framing;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.counts.Thinning;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.CandidateSource;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.LogFacts;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import dev.surety.internal.question.Ratio;
import dev.surety.internal.question.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * One batch of a trial, with its policies evaluated. The service and verification both go through here, so that they
 * cannot differ. It is no record, because a public constructor would let a caller pair a question with another's tests.
 */
public final class TrialBatch {
    private final Question question;
    private final Policies policies;
    private final LoadedLog rows;
    private final LogFacts facts;
    private final Instant startedAt;
    private final Duration period;
    private final List<Optional<BatchTest>> tests;
    private final List<Boolean> leftAlone;
    private final EvidenceVersion version;
    private boolean covariates = true;

    private TrialBatch(
            Question question,
            Policies policies,
            LoadedLog rows,
            LogFacts facts,
            Instant startedAt,
            Duration period,
            List<Optional<BatchTest>> tests,
            List<Boolean> leftAlone,
            EvidenceVersion version) {
        this.version = version;
        this.leftAlone = leftAlone;
        this.question = question;
        this.policies = policies;
        this.rows = rows;
        this.facts = facts;
        this.startedAt = startedAt;
        this.period = period;
        this.tests = tests;
    }

    /**
     * Evaluates the policies on a batch, and sets up one test for each goal.
     *
     * @throws Refusal if the trial could not take the batch, as when a goal is a ratio or a range has no width
     */
    public static TrialBatch of(
            Question asked,
            Policies policies,
            LoadedLog rows,
            LogFacts facts,
            Instant startedAt,
            Duration period,
            Progress progress) {
        // Both policies were fixed when the trial began, which stands in for a word on what the candidate saw.
        Question question = asked.withCandidate(new CandidateSource.Given(false));
        if (question.goals().stream().anyMatch(goal -> goal.outcome().per() != null)) {
            throw Ratio.inTrial();
        }
        List<Optional<BatchTest>> tests = new ArrayList<>();
        Study study = Study.of(question, policies, rows, facts, progress);
        for (Optional<Hypothesis> own : study.hypothesesWithRows()) {
            progress.checkpoint();
            // A running trial's draws are the same in every version, so that one release can go on with another's sums.
            tests.add(own.map(hypothesis -> TestDesign.of(
                            hypothesis,
                            TestDesign.isNew(hypothesis)
                                            || Thinning.isNeededFor(requireNonNull(
                                                    hypothesis.problem().log()))
                                    ? EvidenceVersion.CURRENT
                                    : EvidenceVersion.PLANNED))
                    .map(design -> new BatchTest(design.hypothesis(), design.order())));
            if (own.isPresent() && own.get().problem().returnRange().width() == 0) {
                throw new Refusal(
                        Field.REWARD_RANGE, "A trial needs each range's lowest value to be below its highest.");
            }
        }
        return new TrialBatch(
                study.question(),
                policies,
                rows,
                study.facts(),
                startedAt,
                period,
                List.copyOf(tests),
                question.goals().stream().map(study::leavesAlone).toList(),
                question.guardrails().isEmpty()
                                && !TestDesign.isNew(tests.get(0).orElseThrow().hypothesis())
                        ? EvidenceVersion.PLANNED
                        : EvidenceVersion.CURRENT);
    }

    /**
     * Returns the batch as the evidence of some version takes it.
     *
     * @param withCovariates whether the trial began with guesses that read the features
     */
    public TrialBatch under(EvidenceVersion other, boolean withCovariates) {
        TrialBatch signed = new TrialBatch(question, policies, rows, facts, startedAt, period, tests, leftAlone, other);
        signed.covariates = withCovariates;
        return signed;
    }

    /** Returns whether a running trial that begins with this batch narrows its bounds with the features. */
    boolean readsCovariates() {
        return covariates && reward().hypothesis().hasCovariates();
    }

    /** Returns the oldest version under which a running trial gives what it gives here.  */
    public EvidenceVersion evidence() {
        return version;
    }

    /** Returns whether the conditions prove that the candidate changes nothing in the segment of the goal at this place. */
    boolean leavesAlone(int place) {
        return version.isAtLeast(EvidenceVersion.STRICT) && leftAlone.get(place);
    }

    /**
     * Returns the risk of each goal in a running trial. While outcomes drift, one goal can be the false one at one look and
     * another at the next, so the goals share the risk. The second version gave each the whole.
     */
    double riskOfEachGoal() {
        return question.risk()
                / (version.isAtLeast(EvidenceVersion.STRICT) ? Collections.frequency(leftAlone, false) : 1);
    }

    public Question question() {
        return question;
    }

    public Policies policies() {
        return policies;
    }

    public LoadedLog rows() {
        return rows;
    }

    public LogFacts facts() {
        return facts;
    }

    /** Returns the cycle of a dated log's traffic. */
    public Duration period() {
        return period;
    }

    /** Returns one test for each goal. It is empty for a guardrail whose segment has no episode in this batch. */
    public List<Optional<BatchTest>> tests() {
        return tests;
    }

    public Log log() {
        return rows.log();
    }

    public BatchTest reward() {
        return tests.get(0).orElseThrow();
    }

    /** Returns whether a trial that begins with this batch is looked at after every one, and not on a schedule. */
    public boolean startsRunningTrial() {
        Hypothesis reward = reward().hypothesis();
        boolean suits = switch (question.options().check()) {
            // Long episodes lose much by being reweighted, so AUTO keeps the Markov checks and STEPWISE for them.
            case AUTO ->
                reward.problem().discount() == 0
                        || (reward.framing().states() == Framing.States.GROUPS
                                && (question.dynamics().horizon() == null
                                        || reward.framing().scores() != null));
            case PAIRED, IMPORTANCE_SAMPLING -> true;
            case WORST_CASE, REPLAY, FLOW, STEPWISE, NORMAL_APPROXIMATION -> false;
        };
        return suits
                && tests.stream()
                        .flatMap(Optional::stream)
                        .allMatch(test -> test.obstacle().isEmpty());
    }

    /** Returns the state before this batch, for a trial that begins with it. */
    public TrialState firstState() {
        Double origin = Periods.originOf(log());
        return new TrialState(
                startsRunningTrial(),
                origin == null ? null : new TrialState.Dates(origin, origin, true),
                0,
                0,
                0,
                Collections.nCopies(tests.size(), null),
                List.of(),
                List.of(),
                true,
                TrialState.History.NONE);
    }

    /** Returns whether all the batch's rows are dated after the trial began. */
    public boolean isLater() {
        return Periods.originOf(log()) != null
                && Periods.starts(log()).allMatch(time -> time > startedAt.getEpochSecond());
    }
}
