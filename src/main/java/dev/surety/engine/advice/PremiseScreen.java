package dev.surety.engine.advice;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.order.Ordering;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the evidence that data gives against the premises of a check. Evidence against a premise that this check does not need is ignored. */
public final class PremiseScreen {

    /**
     * Each scan that can err has this false-alarm rate, so that with those at upload they fire on under 1 in 200 sound
     * logs.
     */
    private static final double FALSE_ALARM = 5e-4;

    /** A log with fewer episodes than this keeps its rows in the order of time even when the episodes are shuffled. */
    private static final int FEW_EPISODES = 8;

    private final Problem problem;
    private final Logging logging;
    private final Ordering ordering;
    private final Progress progress;

    /** The chance with which each scan may fire on a sound log. */
    private final double alarmLevel;

    private final @Nullable Scans scans;
    private @Nullable List<PremiseFinding> againstMarkov;

    private record Scans(RowSample sample, MarkovScan markov, PropensityScan propensities) {}

    public PremiseScreen(Problem problem, Logging logging, Ordering ordering, Progress progress) {
        this(problem, logging, ordering, 1, progress);
    }

    /**
     * Sets up the scans of a problem's log.
     *
     * @param alarmShare multiplies every false-alarm level, so that a trial can share them among its batches
     */
    public PremiseScreen(Problem problem, Logging logging, Ordering ordering, double alarmShare, Progress progress) {
        this.alarmLevel = FALSE_ALARM * alarmShare;
        this.problem = problem;
        this.logging = logging;
        this.ordering = ordering;
        this.progress = progress;
        Log log = problem.log();
        RowSample sample = log == null || !log.isOrdered() || log.rows() == 0 ? null : new RowSample(log);
        this.scans =
                sample == null ? null : new Scans(sample, new MarkovScan(sample), new PropensityScan(problem, sample));
    }

    /**
     * Returns the findings against a check's premises.
     *
     * @param unseen the rows that the candidate was not fitted to
     */
    public List<PremiseFinding> against(Check check, Policy candidate, IntPredicate unseen) {
        List<PremiseFinding> findings = new ArrayList<>();
        if (check.assumesMarkov() || restsOnTheRange()) {
            ReturnRangeScan.of(problem, candidate, progress).ifPresent(findings::add);
        }
        if (scans != null) {
            UnfinishedScan.of(scans.sample().log, alarmLevel).ifPresent(findings::add);
            RepeatedRowsScan.of(scans.sample(), alarmLevel / FALSE_ALARM).ifPresent(findings::add);
            findings.addAll(check.assumesMarkov() ? againstMarkov() : List.of());
            ofPropensities(candidate, unseen)
                    .filter(finding -> concerns(finding, check))
                    .ifPresent(findings::add);
        }
        return findings;
    }

    /** Looks for unfinished episodes that are missing from a log, which a horizon can hide from the test's own rows. */
    public static Optional<PremiseFinding> ofUnfinished(Log whole, double alarmShare) {
        return UnfinishedScan.of(whole, alarmShare * FALSE_ALARM);
    }

    /**
     * Returns whether importance sampling rests on the declared range of returns, as it does for cut-off episodes, and
     * that range can be scanned. The scan joins steps of different episodes, which shows nothing if states are not
     * Markov.
     */
    private boolean restsOnTheRange() {
        return problem.declared().returnRange() != null
                && requireNonNull(problem.log()).hasCutOffEpisodes()
                && againstMarkov().isEmpty();
    }

    public List<PremiseFinding> againstMarkov() {
        if (againstMarkov == null) {
            againstMarkov = scans == null
                    ? List.of()
                    : Stream.of(
                                    scans.markov().hiddenContext(alarmLevel, logging.adapted()),
                                    scans.markov().memory(alarmLevel),
                                    drift(scans))
                            .flatMap(Optional::stream)
                            .toList();
            progress.checkpoint();
        }
        return againstMarkov;
    }

    public Optional<PremiseFinding> ofPropensities(Policy candidate, IntPredicate unseen) {
        return ofPropensities(candidate, unseen, 2 * alarmLevel);
    }

    /**
     * Returns whether the log shows its propensities to be wrong. Under true propensities that happens with at most the
     * given chance. The scan reads no rewards.
     */
    public boolean doubtsPropensities(double falseAlarm) {
        return ofPropensities(requireNonNullElse(problem.candidate(), problem.baseline()), row -> true, falseAlarm)
                .filter(finding -> finding.code() == FindingCode.WRONG_PROPENSITIES)
                .isPresent();
    }

    /**
     * Tests the importance weights of a policy that is known only by its scores.
     *
     * @param reweighted a problem whose baseline has the weights of the named policy
     */
    public static Optional<PremiseFinding> ofScores(Problem reweighted, String name) {
        return ofScores(reweighted, name, 1);
    }

    /**
     * Tests the importance weights of a policy that is known only by its scores, at a share of the false-alarm level.
     *
     * @param alarmShare multiplies the false-alarm level
     */
    public static Optional<PremiseFinding> ofScores(Problem reweighted, String name, double alarmShare) {
        return new PropensityScan(reweighted, new RowSample(requireNonNull(reweighted.log())))
                .ofPolicy(reweighted.baseline(), name, row -> true, alarmShare * FALSE_ALARM / 2)
                .map(
                        finding -> new PremiseFinding(
                                finding.code(),
                                finding.text(),
                                "The score must be the model's probability of the action that was logged, from a model that was not fitted to these rows. If it is, the propensities are wrong."));
    }

    /** Looks for evidence against the support that PAIRED takes from what is known of the logger. */
    public Optional<PremiseFinding> ofSupport(Policy candidate, LoggerKnowledge logger, IntPredicate unseen) {
        return scans == null
                ? Optional.empty()
                : new SupportScan(problem, candidate, logger, scans.sample(), scans.propensities())
                        .find(unseen, alarmLevel / 2);
    }

    private Optional<PremiseFinding> ofPropensities(Policy candidate, IntPredicate unseen, double falseAlarm) {
        if (scans == null || (scans.sample().log.propensity() == null && !logging.byBaseline())) {
            return Optional.empty();
        }
        PropensityScan scan = scans.propensities();
        return scan.ofPairs(falseAlarm / 2)
                .or(() -> scan.ofPolicy(problem.baseline(), "baseline", row -> true, falseAlarm / 4))
                .or(() -> scan.ofPolicy(candidate, "new policy", unseen, falseAlarm / 4));
    }

    private static boolean concerns(PremiseFinding ofPropensities, Check check) {
        return ofPropensities.code() != FindingCode.WRONG_PROPENSITIES || !check.assumesMarkov();
    }

    /** Returns warnings that are worth knowing, though they need not contradict a premise of the check. */
    public List<String> warnings(Check check, Policy candidate, IntPredicate unseen) {
        List<String> warnings = new ArrayList<>();
        if (scans == null) {
            return warnings;
        }
        Log log = scans.sample().log;
        boolean timed = log.time() != null;
        // A table of single decisions without times is stored sorted, so its order means nothing.
        boolean ordered = timed || log.starts().cardinality() < log.rows();
        if (ordered && clock(scans).outcomesChange(scans.markov().outcomes(), alarmLevel)) {
            warnings.add(
                    "Outcomes change over the log"
                            + (timed ? "'s period" : ", unless its episodes were numbered by outcome")
                            + ". The result holds only for the period that was tested, so log whole weeks that are like those to come.");
        }
        if (!timed && !log.rowsOfHighPropensity().isEmpty()) {
            warnings.add(Message.of(
                            "One action's propensity varies within a state. If the logger learned as it went, add a time column and set %s.",
                            Field.LOGGER_ADAPTED)
                    .toString());
        }
        ofPropensities(candidate, unseen)
                .filter(finding -> !concerns(finding, check))
                .ifPresent(
                        finding -> warnings.add(
                                finding.text()
                                        + " This check does not use the propensities. But if they are right, rows are missing, and it matters which."));
        return warnings;
    }

    private Optional<PremiseFinding> drift(Scans all) {
        Log log = all.sample().log;
        boolean few = log.starts().cardinality() < FEW_EPISODES && log.starts().cardinality() < log.rows();
        if (log.time() == null && !few) {
            return Optional.empty();
        }
        DriftScan scan = clock(all);
        boolean loggerChanges = ordering == Ordering.BY_TIME || scan.loggerChanges(alarmLevel);
        // Where one arm ran before the other, no test could see the outcomes change. So the change alone is the
        // finding,
        // unless the caller or the propensities account for it.
        boolean unexplained = loggerChanges
                && log.time() != null
                && !logging.adapted()
                && log.rowsOfHighPropensity().isEmpty();
        String text;
        if ((loggerChanges || few) && scan.outcomesChange(all.markov().outcomes(), alarmLevel)) {
            text = "Outcomes change over time"
                    + (loggerChanges
                            ? " while the logger changes too, so an action can get the credit for a good season."
                            : ", and the log has too few episodes to shuffle.");
        } else if (unexplained) {
            text = "The actions' shares change over time, so an action can get the credit for a good season.";
        } else {
            return Optional.empty();
        }
        return Optional.of(new PremiseFinding(
                FindingCode.DRIFT, text, "Certify on a period with one steady split, or export true propensities."));
    }

    private static DriftScan clock(Scans all) {
        double[] time = all.sample().log.time();
        return new DriftScan(all.sample(), row -> time == null ? row : time[row]);
    }
}
