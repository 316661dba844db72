package dev.surety.internal.search;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Progress;
import dev.surety.engine.method.Method;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.ComputedColumns;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.learn.BudgetLearner;
import dev.surety.internal.learn.RuleLearner;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.Role;
import dev.surety.internal.question.CandidateOrigin;
import dev.surety.internal.question.CandidateSource;
import dev.surety.internal.question.EvaluatedLog;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Margin;
import dev.surety.internal.question.Question;
import dev.surety.internal.question.Study;
import dev.surety.internal.report.CertificationResult.Made;
import dev.surety.table.ValueColumn;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;

/**
 * Makes a candidate before its tests: rules from features, or a table that minds the guardrails. It has no part in any
 * proof. A guardrail that a candidate looks like breaking is added to the reward, with a weight that grows each round.
 * Rules for single decisions are also sought under the guardrails as budgets, and the better candidate is kept.
 */
final class CandidateMaker {
    /** The test share with which a test is rehearsed, before the real cut is known. It only shapes the advice. */
    static final double REHEARSED_SHARE = 0.5;

    private static final int USUAL_RULES = 8;
    private static final int MOST_ROUNDS = 4;
    private static final double GROWTH = 3;

    /** A check on the other, fewer rows is likely to pass if this one has so many times the room that it needs. */
    private static final double ROOM = 1.6;

    /** Stands in for a discount of 1, since a weighted sum of outcomes has no declared range. */
    private static final double LONGEST_VIEW = 0.999;

    private final Study study;
    private final Question question;
    private final Progress progress;
    private final boolean splits;
    private final EvaluatedLog training;

    CandidateMaker(Study study, Progress progress) {
        this.study = study;
        this.question = study.question();
        this.progress = progress;
        this.splits = study.origin().splits();
        this.training = splits ? study.split().training() : study.log();
    }

    /** A candidate with its results on the training rows, the reward's first. */
    private record Rehearsed(Made made, List<Estimated> results) {
        double leastRoom() {
            return results.stream().mapToDouble(CandidateMaker::room).min().orElseThrow();
        }

        /**
         * Returns whether this candidate is the better one. Of two that are likely to pass, the larger gain wins, and
         * otherwise the one that is likelier to pass.
         */
        boolean beats(Rehearsed other) {
            return Math.min(leastRoom(), other.leastRoom()) >= ROOM
                    ? results.get(0).gain() > other.results().get(0).gain()
                    : leastRoom() > other.leastRoom();
        }
    }

    Made make() {
        double[] weights = new double[question.guardrails().size()];
        if (weights.length == 0) {
            return fit(weights);
        }
        Rehearsed free = rehearse(fit(weights));
        Rehearsed best = free;
        Rehearsed latest = free;
        for (int round = 1; round < MOST_ROUNDS && endangered(latest).length > 0; round++) {
            Arrays.stream(endangered(latest)).forEach(i -> weights[i] = weights[i] == 0 ? 1 : GROWTH * weights[i]);
            latest = rehearse(fit(weights));
            best = latest.leastRoom() > best.leastRoom() ? latest : best;
        }
        if (endangered(free).length > 0 && study.origin() == CandidateOrigin.LEARNED && !study.isRepeated()) {
            Rehearsed budgeted = rehearse(learnWithin(free.results()));
            best = budgeted.beats(best) ? budgeted : best;
        }
        return best.made();
    }

    private Rehearsed rehearse(Made made) {
        return new Rehearsed(
                made,
                study.hypotheses(made.policy(), training, splits ? REHEARSED_SHARE : 1).stream()
                        .map(test -> new HypothesisSearch(test)
                                .certifyBriefly(progress)
                                .estimated())
                        .toList());
    }

    /** Returns the numbers of the guardrails that a candidate looks like breaking. */
    private int[] endangered(Rehearsed tried) {
        return IntStream.range(0, question.guardrails().size())
                .filter(i -> isEndangered(tried.results().get(i + 1)))
                .toArray();
    }

    /**
     * Learns a candidate with the guardrails as constraints.
     *
     * @param rehearsed any candidate's results, which give what each relative margin comes to
     */
    private Made learnWithin(List<Estimated> rehearsed) {
        List<BudgetLearner.Limit> limits = rehearsed.stream()
                .skip(1)
                .map(Estimated::bound)
                .filter(bound -> Double.isFinite(bound.margin()))
                .map(bound -> {
                    Goal.Outcome outcome = bound.goal().outcome();
                    BitSet rows = training.rowsOf(outcome);
                    // A ratio's linear form is in the units of its numerator.
                    double[] per = outcome.per() == null
                            ? null
                            : filledIn(training.plainValuesOf(outcome.per().metric()));
                    double scale = per == null
                            ? 1
                            : rows.stream()
                                    .mapToDouble(row -> per[row])
                                    .average()
                                    .orElse(1);
                    return new BudgetLearner.Limit(
                            filledIn(training.linearValuesOf(outcome)), rows, scale * bound.margin());
                })
                .toList();
        Rules learned = new BudgetLearner(ruleLearner(), training.baseline(), limits, progress)
                .learn(filledIn(training.linearValuesOf(question.goal().outcome())), mostRules());
        return new Made(learned.over(study.policies().baseline()), Method.LEARNED_RULES);
    }

    /** Returns how many times over the estimate covers what the check takes off it. */
    private static double room(Estimated tried) {
        return (tried.gain() - tried.bound().margin())
                / Math.max(
                        Double.MIN_NORMAL, tried.gain() - tried.bound().bounds().improvement());
    }

    private boolean isEndangered(Estimated tried) {
        return room(tried) < (splits ? ROOM : 1)
                && tried.gain() < Math.max(0, tried.bound().margin());
    }

    private Made fit(double[] weights) {
        double[] outcome = training.linearValuesOf(question.goal().outcome());
        double spread = spread(filledIn(outcome));
        for (int i = 0; i < weights.length; i++) {
            Goal.Outcome guarded = question.guardrails().get(i).outcome();
            double[] values = filledIn(training.linearValuesOf(guarded));
            double weight = weights[i] * spread / spread(values);
            training.rowsOf(guarded).stream().forEach(row -> outcome[row] += weight * values[row]);
        }
        return study.origin() == CandidateOrigin.LEARNED
                ? learn(outcome)
                : propose(outcome, Arrays.stream(weights).anyMatch(weight -> weight > 0));
    }

    private Made learn(double[] outcome) {
        return new Made(
                study.isRepeated()
                        ? new CappedRuleMaker(study, training, progress).make(outcome, propensities(), mostRules())
                        : ruleLearner()
                                .learn(filledIn(outcome), mostRules())
                                .over(study.policies().baseline()),
                Method.LEARNED_RULES);
    }

    private RuleLearner ruleLearner() {
        return new RuleLearner(
                readable(training.rows()), study.vocabulary(), propensities(), training.ofBaseline(), progress);
    }

    private double[] propensities() {
        double[] ofBaseline = training.ofBaseline();
        Choices logger = question.logger() instanceof Logger.Scored scored && scored.role() == Role.LOGGER
                ? training.scoredLogger()
                : training.logger();
        return logger != null
                ? logger.ofLoggedActions(training.log(), ofBaseline)
                : requireNonNullElse(training.log().propensity(), ofBaseline);
    }

    private int mostRules() {
        return requireNonNullElse(((CandidateSource.Proposed) question.candidate()).maxRules(), USUAL_RULES);
    }

    /** Rules about each decision may not read earlier actions or outcomes, so features that hold those are kept from the learner. */
    private LoadedLog readable(LoadedLog rows) {
        Map<String, ValueColumn> features = new LinkedHashMap<>(rows.extras().features());
        List<String> names = List.copyOf(features.keySet());
        ComputedColumns computed = ComputedColumns.of(study.facts().parameters());
        features.keySet()
                .removeIf(name -> question.dynamics().eachDecision() && computed.remembersOutcomes(name, names));
        return new LoadedLog(rows.log(), new Extras(features, Map.of(), Map.of(), null, null));
    }

    /** Returns the values with their mean in place of each unknown one. */
    private static double[] filledIn(double[] values) {
        double mean = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .average()
                .orElse(0);
        return Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? mean : value)
                .toArray();
    }

    private Made propose(double[] outcome, boolean weighted) {
        // Nothing that was declared of the reward holds for a weighted sum of outcomes.
        Goal sum = new Goal(
                Goal.Outcome.REWARD,
                new Margin.Absolute(question.goal().margin().amount()),
                null,
                null,
                null);
        Question asked = weighted
                ? question.dynamics().horizon() != null
                        ? question.about(sum)
                        : question.about(sum)
                                .withDiscount(Math.min(
                                        LONGEST_VIEW, question.dynamics().discount()))
                : question;
        Hypothesis hypothesis = study.toPropose(asked, training.withReward(outcome));
        HypothesisSearch.Fitted fitted = new HypothesisSearch(hypothesis).propose(progress);
        if (fitted.policy().agreesWith(hypothesis.problem().baseline())) {
            return new Made(study.policies().baseline(), fitted.method());
        }
        // The table is read back from its stored form, so that it is exactly what verification will have.
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        new PolicyTable(fitted.policy()).writeCanonical(stored);
        return new Made(
                Uncheck.get(() -> PolicyDefinition.loadAny(new ByteArrayInputStream(stored.toByteArray()))),
                fitted.method());
    }

    /** Returns the standard deviation, or 1 for a constant. */
    private static double spread(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        double variance = Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0);
        return variance > 0 ? Math.sqrt(variance) : 1;
    }
}
