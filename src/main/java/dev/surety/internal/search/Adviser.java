package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.Advice;
import dev.surety.engine.Framing;
import dev.surety.engine.advice.DataForecast;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.Logging;
import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.MethodOptions;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.solve.Vectors;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.internal.check.Proof;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.report.CertificateDraft;
import dev.surety.table.Findings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out the advice on a REJECT, from all the data. */
final class Adviser {

    /** Forecasts of what a check takes off are a little hopeful. */
    private static final double ROOM = 1.1;

    /** An estimate is taken for a gain once it lies this many standard errors above the margin. */
    private static final double CLEAR = 1.5;

    /** Forecasts count on a gain that is this many less than the estimate. */
    private static final double DOUBT = 1;

    /** A larger log's own estimate falls this many of its standard errors short one time in ten. */
    private static final double POWER = 1.28;

    /** An action was seldom tried if another of its state was tried this many times as often. */
    private static final int SELDOM = 4;

    private final Problem problem;
    private final Hypothesis hypothesis;
    private final Estimate estimate;
    private final Estimator estimator;
    private final Framing framing;
    private final Progress progress;
    private final Solver solver;

    Adviser(Hypothesis hypothesis, Estimate estimate, Estimator estimator, Progress progress) {
        this.hypothesis = hypothesis;
        this.framing = hypothesis.framing();
        this.problem = hypothesis.problem();
        this.estimator = estimator;
        this.estimate = estimate;
        this.progress = progress;
        this.solver = Solver.rough(problem, progress);
    }

    /**
     * Returns the advice for a test without a plan. What such a test takes off its estimate shrinks as the root of the
     * log's size.
     */
    static Advice onUnplanned(Bound bound, GainEstimate estimate, long rows) {
        double gain = estimate.gain();
        double margin = bound.margin();
        double error = estimate.error().getAsDouble();
        double cost = gain - bound.bounds().improvement() + POWER * error;
        DataForecast forecast = gain > margin && !(gain - margin > CLEAR * error)
                ? DataForecast.withinNoise(gain, margin, error)
                : DataForecast.ofLog(
                        gain,
                        margin,
                        (double) rows,
                        factor -> cost / Math.sqrt(factor) < gain - DOUBT * error - margin);
        forecast = withNextStep(forecast, gain, margin, error, (double) rows);
        return new Advice(forecast.summary(), gain, forecast.factor(), forecast.transitions(), List.of());
    }

    private static DataForecast withNextStep(
            DataForecast forecast, double gain, double margin, double error, double logged) {
        String next = forecast.factor() != null
                ? NextStep.TRIAL
                : Double.isFinite(margin) ? NextStep.after(gain, margin, error, logged) : "";
        return new DataForecast(forecast.summary() + next, forecast.factor(), forecast.transitions());
    }

    /**
     * Returns the advice on a certificate, which is null for an ACCEPT.
     *
     * @param onLackOfData is asked only if neither a finding nor the upper bound rules out that more data would help
     */
    static @Nullable Advice on(CertificateDraft draft, double gain, Supplier<Advice> onLackOfData) {
        Decision decision = draft.decision();
        if (decision.accepts()) {
            return null;
        } else if (!decision.stopping().isEmpty()) {
            return onFindings(decision.stopping(), gain);
        }
        return draft.estimated().provedShort() ? onProvedShort(gain) : onLackOfData.get();
    }

    private static Advice onFindings(List<PremiseFinding> stopping, double gain) {
        String codes = stopping.stream().map(finding -> finding.code().name()).collect(joining(" and "));
        return withoutForecast(
                "More of the same data will not help, and the estimate may be wrong too. Correct the log as the finding says, or waive "
                        + codes + " to go on under a CONDITIONAL guarantee.",
                gain);
    }

    private static Advice onProvedShort(double gain) {
        return withoutForecast(
                "The data proves that this candidate cannot meet the margin. More data will not change that, so try another candidate.",
                gain);
    }

    static Advice onImpossiblePropensities(double gain) {
        return withoutForecast(
                "The propensities of one state's actions add up to more than 1, so the estimate may be wrong, and no forecast is made. Each row must give the probability of the action that it took. If not every action was always on offer, put what decided that into the state.",
                gain);
    }

    private static Advice withoutForecast(String summary, double gain) {
        return new Advice(summary, gain, null, null, List.of());
    }

    /** Plans tests like the one that ran for ever larger logs. */
    Advice on(HeldOutSearch test, Attempt attempt, GainEstimate seen, LoggerKnowledge logger) {
        Policy policy = attempt.candidate().policy();
        Rehearsal wholeLog = test.wholeLog();
        Map<TestKind, Planner> planners = new EnumMap<>(TestKind.class);
        boolean stepwise = attempt.check() == Check.STEPWISE || TestChooser.mayAlwaysPickStepwise(hypothesis);
        test.kindsLike(attempt.check().kind()).stream()
                .filter(kind -> stepwise || kind != TestKind.STEPWISE)
                .forEach(kind -> planners.put(kind, test.forecaster(kind)));
        Advice advice = advice(
                policy,
                seen,
                attempt.bound().margin(),
                (factor, room) -> planners.keySet().stream()
                        .anyMatch(kind -> ROOM
                                        * requireNonNull(planners.get(kind))
                                                .propose(
                                                        wholeLog.grown(factor, test.testShare(kind)),
                                                        policy,
                                                        hypothesis.question().risk() / Math.max(1, framing.rivals()))
                                                .cost()
                                < room));
        boolean blind = (attempt.check() == Check.PAIRED || attempt.check() == Check.STEPWISE)
                && logger.basis() == LoggerKnowledge.Basis.LEAST
                && logger.least() == 0;
        return blind
                ? extended(
                        advice,
                        "",
                        Message.of(
                                        " The check would need less data if %s or %s were given.",
                                        Field.MIN_PROPENSITY, Field.LOGGING_POLICY)
                                .toString())
                : advice;
    }

    /** Solves again with the same frequencies seen ever more often. */
    Advice onWorstCase(Attempt attempt, GainEstimate seen) {
        if (problem.candidate() != null || !attempt.candidate().isSameAs(problem.baseline())) {
            return onWorstCase(
                    attempt.candidate().policy(), seen, attempt.bound().margin());
        }
        // The baseline gains nothing on itself, so the advice is about the boldest change.
        Policy boldest = new WorstCaseSearch(hypothesis, () -> estimate, solver)
                .candidateOf(Method.NOMINAL)
                .policy();
        GainEstimate own = estimator.crossValidated(
                Method.NOMINAL, estimator.of(Check.WORST_CASE, boldest), Double.NEGATIVE_INFINITY, progress);
        return extended(
                onWorstCase(boldest, own, attempt.bound().margin()),
                "No change was proposed, so this is about the estimated best policy. ",
                "");
    }

    private Advice onWorstCase(Policy policy, GainEstimate seen, double margin) {
        MethodOptions options = SearchOptions.of(hypothesis);
        Method single = options.method() == Method.AUTO
                ? Method.ROBUST_REGRET
                : options.method() == Method.AUGMENTED_ROBUST ? Method.ROBUST : options.method();
        double baseline = solver.estimateReturn(estimate.nominal(), problem.baseline());
        double declared = requireNonNullElse(hypothesis.goal().baselineReturn(), baseline);
        return advice(policy, seen, margin, (factor, room) -> {
            Estimate larger = Estimate.of(
                    problem, requireNonNull(estimate.tally()).times(factor), options.uncertainty(), options.risk());
            WorstCaseSearch search = new WorstCaseSearch(hypothesis, () -> larger, solver);
            Proof proof = search.proofOf(search.candidateOf(single));
            double bound = search.boundsOf(proof).improvement();
            double fitted =
                    solver.estimateReturn(estimate.nominal(), proof.candidate().policy()) - declared;
            return bound > search.marginOf(proof) && fitted - bound < room + baseline - declared;
        });
    }

    private interface LargerLog {
        /** Returns whether the check would take less than the room off the gain, with so many times the data. */
        boolean fits(double factor, double room);
    }

    private Advice advice(Policy policy, GainEstimate seen, double margin, LargerLog larger) {
        DataForecast forecast = forecast(policy, seen.gain(), seen.error().getAsDouble(), margin, larger);
        return new Advice(
                forecast.summary() + (seen.gain() > margin ? onTheSplit() : onExploring()),
                seen.gain(),
                forecast.factor(),
                forecast.transitions(),
                DataGaps.of(problem, estimate, policy));
    }

    /**
     * Returns advice to state the split, or an empty string. Without propensities, single decisions get only the Markov
     * checks, which need more data.
     */
    private String onTheSplit() {
        Log log = problem.log();
        Logging logging = hypothesis.logging();
        return log == null
                        || log.propensity() != null
                        || !log.isOneStep()
                        || logging.byBaseline()
                        || logging.policy() != null
                ? ""
                : Message.of(
                                " If the actions were drawn at random, state the split with %s or %s, and less data may do.",
                                Field.EVEN_SPLIT, Field.LOGGING_POLICY)
                        .toString();
    }

    /**
     * Returns advice to explore more, or an empty string. A given candidate gains nothing from other actions, and an
     * even test has none that were seldom tried.
     */
    private String onExploring() {
        Log log = problem.log();
        if (log == null || problem.candidate() != null) {
            return "";
        }
        long[] visits = log.visits();
        Space space = log.space();
        boolean seldom = space.actingStates().anyMatch(x -> {
            LongSummaryStatistics own =
                    Arrays.stream(visits, space.from(x), space.to(x)).summaryStatistics();
            return SELDOM * own.getMin() < own.getMax()
                    || (own.getSum() > 0 && own.getCount() < space.actions().size());
        });
        return seldom ? " Logging actions that were seldom tried may reveal a gain." : "";
    }

    private DataForecast forecast(Policy policy, double gain, double error, double margin, LargerLog larger) {
        if (margin == Double.POSITIVE_INFINITY) {
            return DataForecast.saying("A relative margin needs a baseline whose return is shown to be positive.");
        }
        double[] untried = estimator.costsOfUntried(policy);
        double lost = Vectors.sum(untried);
        if (lost > Math.abs(gain - margin) + CLEAR * error) {
            int worst = IntStream.range(0, untried.length)
                    .boxed()
                    .max(Comparator.comparingDouble(pair -> untried[pair]))
                    .orElseThrow();
            // Groups of rows have names of Surety's own making, which would tell the reader nothing.
            return DataForecast.neverTried(
                    hypothesis.framing().states() == Framing.States.GROUPS
                            ? "action " + Findings.quote(problem.space().actionName(worst)) + " in some cases"
                            : problem.space().describe(worst));
        }
        double room = gain - DOUBT * error - margin;
        Tally tally = estimate.tally();
        Double logged = tally == null ? null : rowsPerDecision() * tally.total() / framing.testShare();
        DataForecast forecast = gain > margin && !(gain - margin > CLEAR * error)
                ? DataForecast.withinNoise(gain, margin, error)
                : DataForecast.ofLog(
                        gain, margin, logged, factor -> larger.fits(factor, room - POWER * error / Math.sqrt(factor)));
        return logged == null ? forecast : withNextStep(forecast, gain, margin, error, logged);
    }

    /**
     * Returns the number of logged rows for each tested decision. A rollout is tested on one decision for each episode,
     * and its size is still told in logged rows.
     */
    private double rowsPerDecision() {
        Arms arms = hypothesis.structure().arms();
        return arms == null
                ? 1
                : (double) requireNonNull(arms.episodes().log()).rows()
                        / requireNonNull(problem.log()).rows();
    }

    private static Advice extended(Advice advice, String before, String after) {
        return new Advice(
                before + advice.summary() + after,
                advice.estimatedGain(),
                advice.dataFactor(),
                advice.transitionsNeeded(),
                advice.lacking());
    }
}
