package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Framing;
import dev.surety.engine.check.Refitters;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.TrainingRows;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.engine.scored.ScoredProof;
import dev.surety.engine.scored.Scores;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.Episodes;
import dev.surety.internal.question.Horizon;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Structure;
import dev.surety.table.Value;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the kernel gives a check: the hypothesis, its rows in their test order, and the check's shares of the risk. The
 * split and the uncertainty set take time, so each is built when it is first needed and then kept.
 */
public final class CheckInput {
    private final Hypothesis hypothesis;
    private final Question question;
    private final List<TestKind> heldOut;
    private final Risks risks;
    private final Progress progress;
    private final Map<Side, Double> markovBaseline = new EnumMap<>(Side.class);
    private final Map<List<String>, LoggerCells> cells = new HashMap<>();
    private final boolean guessesMore;
    private @Nullable HoldOut holdOut;
    private @Nullable Estimate estimate;
    private @Nullable Covariates covariates;

    /**
     * The chances with which each bound may be wrong.
     *
     * @param set that the uncertainty set misses the true process
     * @param gain of a held-out check's bound on the gain
     * @param margin of a held-out check's bound on the baseline's return, for a relative margin
     */
    public record Risks(double set, double gain, double margin) {}

    /**
     * Creates the input for the checks of one hypothesis.
     *
     * @param heldOut the held-out checks that may run, which together settle the split
     * @param guessesMore whether an outside model's draws get a guess, and PAIRED's guesses read the features
     */
    public CheckInput(
            Hypothesis hypothesis,
            Question question,
            List<TestKind> heldOut,
            Risks risks,
            boolean guessesMore,
            Progress progress) {
        this.guessesMore = guessesMore;
        this.hypothesis = hypothesis;
        this.question = question;
        this.heldOut = heldOut;
        this.risks = risks;
        this.progress = progress;
    }

    public HoldOut holdOut() {
        if (holdOut == null) {
            holdOut = new HoldOut(question, heldOut);
        }
        return holdOut;
    }

    /** Returns the estimated process with its uncertainty set. */
    public Estimate estimate() {
        if (estimate == null) {
            estimate = Estimate.of(
                    hypothesis.problem(), hypothesis.question().options().uncertainty(), risks.set());
        }
        return estimate;
    }

    /** Returns all that a planner may see of a split. */
    public TrainingRows training(HoldOut split) {
        return forPlanners(split.partition().training())
                .map(own -> split.restated(own.question()))
                .orElse(split)
                .training();
    }

    /**
     * Returns what a planner may see of a split, with each state divided into the logger's cells. The log must bear
     * those cells out.
     */
    public TrainingRows training(HoldOut split, List<String> conditions, Policy candidate) {
        Question asked = question.restated(question.problem().with(question.log(), candidate), question.logger());
        Question seen = hypothesis.framing().isOpen()
                ? TrainingStates.only(
                                asked,
                                TrainingStates.shownBy(
                                        asked.problem(), split.partition().training()))
                        .question()
                : asked;
        return split.restated(cellsOf(conditions).refineForPlanner(seen).question())
                .training();
    }

    /** Returns every row, for a proposal that is then tested on another part of the log. No verdict may come from it. */
    public TrainingRows everyRow() {
        return forPlanners(holdOut().partition().whole())
                .map(own -> holdOut().restated(own.question()))
                .orElse(holdOut())
                .hindsight();
    }

    /** Returns what was known before each action of the rows in their written-out form: the features, the time, and in episodes the step. */
    public Map<String, IntFunction<Value>> columns() {
        Map<String, IntFunction<Value>> columns = hypothesis
                .structure()
                .columns(requireNonNull(hypothesis.problem().log()), CountedRows::writtenOut);
        if (!question.problem().isOneStep()) {
            columns.put(Covariates.STEP, requireNonNull(covariates().columns().get(Covariates.STEP)));
        }
        return columns;
    }

    /** Returns what STEPWISE may guess from, on every row. Counts that were written out lend it no features. */
    public Covariates covariates() {
        if (covariates == null) {
            Structure structure = hypothesis.structure();
            Episodes episodes = structure.episodes();
            covariates = episodes != null && episodes.ungrouped().isOrdered()
                    ? Covariates.of(episodes.ungrouped(), structure.features(), episodes.unknownRewards())
                    : Covariates.of(question.log(), Map.of(), new BitSet());
        }
        return covariates;
    }

    /**
     * Returns the same rows, order and split with the policies exchanged. Whatever the log leaves unknown then counts
     * against the baseline, so a bound on this gain is never just minus a pessimistic one.
     */
    public CheckInput reversed(Policy candidate) {
        Problem problem = question.problem();
        Log log = question.log().propensity() == null ? question.log().loggedBy(problem.baseline()) : question.log();
        Arms arms = hypothesis.structure().arms();
        Question other = question.restated(
                new Problem(
                        problem.space(),
                        arms == null ? log : log.withReward(arms.favouringCandidate()),
                        null,
                        candidate,
                        problem.baseline(),
                        problem.declared(),
                        problem.rewardRange(),
                        problem.returnRange(),
                        problem.initial()),
                question.logger());
        CheckInput reversed =
                new CheckInput(hypothesis.withScoresExchanged(), other, heldOut, risks, guessesMore, progress);
        reversed.holdOut = question.states(Question.Statement.STAYS_COUNTED)
                ? null
                : holdOut().restated(other);
        reversed.covariates = covariates;
        return reversed;
    }

    /** Returns how far ahead STEPWISE looks. */
    public Horizon horizon() {
        return new Horizon(
                hypothesis.question().dynamics().horizon(), question.problem().discount());
    }

    /** Sets a plan for STEPWISE up on its test rows. */
    public StepwiseProof stepwise(Proof proof) {
        UnsoundPlanException.require(
                holdOut().kinds().contains(TestKind.STEPWISE), "the split does not allow STEPWISE");
        Optional<Restatement> refined = refinedBy(proof.plan());
        Policy candidate = proof.candidate().policy();
        return new StepwiseProof(
                refined.map(Restatement::question).orElse(question),
                holdOut().partition(),
                refined.map(own -> own.candidate(candidate)).orElse(candidate),
                proof.plan().only(proof.plan().stepwise()),
                covariates(),
                horizon());
    }

    private Optional<Restatement> refinedBy(TestPlan plan) {
        return Optional.ofNullable(plan.cells())
                .map(conditions -> onCells(conditions)
                        .orElseThrow(
                                () -> new UnsoundPlanException("the logger is not one table in each of its cells")));
    }

    /** Returns the question on each state in each cell, if the log bears out one table for each. */
    public Optional<Restatement> onCells(List<String> conditions) {
        return cellsOf(conditions).refine(question);
    }

    /** Returns whether a plan with these cells would be run. A condition may fail on a row that the planner has not seen. */
    public boolean bearsOut(List<String> conditions) {
        try {
            return onCells(conditions).isPresent();
        } catch (UnsoundPlanException e) {
            return false;
        }
    }

    private LoggerCells cellsOf(List<String> conditions) {
        return cells.computeIfAbsent(
                conditions,
                key -> new LoggerCells(key, columns(), question.log().rows()));
    }

    /**
     * Returns the question restated on only the states that these rows show. The result is empty where the states tell
     * a planner nothing about the other rows.
     */
    private Optional<Restatement> forPlanners(Sample rows) {
        if (!hypothesis.framing().isOpen()) {
            return Optional.empty();
        }
        BitSet shown = TrainingStates.shownBy(question.problem(), rows);
        // Only the checks with weights read groups, and to their planners a state without rows is like any other.
        boolean complete = hypothesis.framing().states() == Framing.States.GROUPS
                && shown.cardinality() + 1 == question.problem().end()
                && hypothesis.structure().unseen() != null;
        return complete ? Optional.empty() : Optional.of(TrainingStates.only(question, shown));
    }

    Hypothesis hypothesis() {
        return hypothesis;
    }

    Question question() {
        return question;
    }

    Risks risks() {
        return risks;
    }

    Progress progress() {
        return progress;
    }

    /** Runs a Markov check's plan on its test rows. */
    ProvenBounds run(TestKind kind, Proof proof) {
        HoldOut split = holdOut().splitFor(kind);
        Policy candidate = proof.candidate().policy();
        if (question.states(Question.Statement.STATES_FROM_TRAINING)) {
            Problem problem = question.problem();
            BitSet shown = TrainingStates.shownBy(problem, split.partition().training());
            UnsoundPlanException.require(
                    problem.candidate() != null
                            || problem.space()
                                    .actingStates()
                                    .allMatch(x -> shown.get(x)
                                            || proof.candidate().policy().agreesWith(problem.baseline(), x)),
                    "a proposal must keep the baseline in the states that its training part lacks");
            Restatement seen = TrainingStates.only(question, shown);
            split = split.restated(seen.question());
            candidate = seen.candidate(candidate);
        }
        return split.prove(kind, proof.plan(), candidate, risks.gain(), Refitters.ALL);
    }

    /** Bounds the baseline's return for a Markov check. Two of those may share the risk, so they share this bound too. */
    double markovBaselineReturn(Side side) {
        return markovBaseline.computeIfAbsent(side, key -> {
            HoldOut split = holdOut();
            if (question.states(Question.Statement.STATES_FROM_TRAINING)) {
                split = split.restated(TrainingStates.only(
                                question,
                                TrainingStates.shownBy(
                                        question.problem(), split.partition().training()))
                        .question());
            }
            return split.baselineReturn(TestKind.FLOW, TestPlan.EMPTY, key, risks.margin(), Refitters.ALL);
        });
    }

    /** Proves the bounds of a check with weights, from the plan or else from an outside model's scores. */
    GainCheck.Proven weigh(TestKind kind, Proof proof) {
        Scores scores = hypothesis.framing().scores();
        if (scores != null) {
            ScoredProof scored = new ScoredProof(question, scores, kind, guessesMore);
            return new GainCheck.Proven(scored.bounds(risks.gain()), side -> scored.baseline(side, risks.margin()));
        }
        TestPlan plan = proof.plan();
        Optional<Restatement> refined = refinedBy(plan);
        HoldOut plain = holdOut().splitFor(kind);
        HoldOut restated = refined.map(own -> plain.restated(own.question())).orElse(plain);
        Map<String, IntFunction<Value>> features = guessesMore ? hypothesis.covariates() : Map.of();
        HoldOut split = features.isEmpty()
                ? restated
                : restated.reading(() -> new FeatureRegression(features, new HashMap<>()));
        Policy candidate = proof.candidate().policy();
        return new GainCheck.Proven(
                split.prove(
                        kind,
                        plan,
                        refined.map(own -> own.candidate(candidate)).orElse(candidate),
                        risks.gain(),
                        Refitters.ALL),
                side -> split.baselineReturn(kind, plan, side, risks.margin(), Refitters.ALL));
    }
}
