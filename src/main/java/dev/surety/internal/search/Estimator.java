package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.NeverTried;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.ModelEstimate;
import dev.surety.engine.check.WeightedEstimate;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.method.CrossValidation;
import dev.surety.engine.method.Method;
import dev.surety.engine.solve.Occupancy;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.internal.check.Proof;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.Hypothesis;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/** Makes a certificate's one estimate of the gain: as the deciding check sees it, on rows that did not choose the candidate. */
final class Estimator {

    private final Problem problem;
    private final Prover prover;
    private final Hypothesis hypothesis;
    private final @Nullable HeldOutSearch heldOut;
    private final @Nullable NeverTried untried;
    private final Problem tested;
    private final Solver solver;
    private final Map<DoubleList, Adjustment> adjustments = new HashMap<>();
    private @Nullable ModelEstimate wholeLog;

    Estimator(Prover prover, @Nullable HeldOutSearch heldOut, Solver solver) {
        this.prover = prover;
        this.hypothesis = prover.design().hypothesis();
        this.problem = hypothesis.problem();
        this.tested = prover.design().order().problem();
        this.heldOut = heldOut;
        this.untried = problem.log() == null
                ? null
                : new NeverTried(problem, prover.design().order().logger());
        this.solver = solver;
    }

    /**
     * Estimates the gain of an attempt's candidate. A proposal under WORST_CASE saw every row, so this flatters it
     * until it is {@link #crossValidated}.
     */
    GainEstimate of(Attempt attempt) {
        if (attempt.proof().plan().stepwise() != null) {
            return stepwise(attempt);
        }
        Candidate.Shadowed shadow = attempt.candidate().shadow();
        GainEstimate estimate = of(attempt.check(), attempt.candidate().policy());
        Arms arms = hypothesis.structure().arms();
        if (arms != null) {
            // The problem's rewards leave out what both policies earn before they differ.
            double earlier = Arrays.stream(arms.returns().earlier()).average().orElse(0);
            return new GainEstimate(estimate.candidate() + earlier, estimate.baseline() + earlier, estimate.error());
        }
        return shadow == null ? estimate : new GainEstimate(shadow.estimate(), estimate.baseline(), estimate.error());
    }

    GainEstimate of(Check check, Policy candidate) {
        if (untried == null) {
            UncertainMdp model = prover.estimate().nominal();
            return new GainEstimate(
                    solver.estimateReturn(model, candidate), solver.estimateReturn(model, problem.baseline()), () -> 0);
        }
        Policy policy = untried.leftOutOf(candidate);
        if (!check.isHeldOut() || (check.assumesMarkov() && problem.candidate() != null)) {
            return wholeLog().of(policy, hypothesis.question().candidate().sawData());
        }
        Sample rows = requireNonNull(heldOut).testRows(check.kind());
        if (check.assumesMarkov()) {
            return new ModelEstimate(tested, rows, solver).of(policy, false);
        }
        return check == Check.PAIRED && tested.isOneStep()
                ? WeightedEstimate.ofDecisions(
                        tested,
                        adjustment(check, policy)
                                .map(features -> features.takenOff(rows))
                                .orElse(rows),
                        policy)
                : WeightedEstimate.ofEpisodes(tested, rows, policy, new ModelEstimate(tested, rows, solver));
    }

    /**
     * Returns a cross-validated estimate for a policy that a method proposed from the whole log. The estimate stays
     * between what was proved and what that log shows.
     *
     * @param fitted the estimate on the whole log
     */
    GainEstimate crossValidated(Method method, GainEstimate fitted, double proved, Progress progress) {
        if (untried == null) {
            return fitted;
        }
        GainEstimate honest = CrossValidation.of(
                problem, SearchOptions.of(hypothesis, method), Solver.rough(problem, progress), untried::leftOutOf);
        return fitted.withGain(Math.max(proved, Math.min(fitted.gain(), honest.gain())), honest.error());
    }

    /** Returns, for each pair, what it costs the candidate that the log never tried it. All costs are 0 for a model. */
    double[] costsOfUntried(Policy candidate) {
        UncertainMdp model = prover.estimate().nominal();
        return untried == null
                ? new double[problem.space().pairs()]
                : untried.costs(
                        candidate,
                        Occupancy.ofStates(model, untried.leftOutOf(candidate)),
                        solver.estimate(model, problem.baseline()));
    }

    /** Returns what the features explain on a check's test rows, if its guesses read them. */
    Optional<Adjustment> adjustment(Check check, Policy candidate) {
        if (!prover.design().readsCovariates(check)) {
            return Optional.empty();
        }
        Policy tried = requireNonNull(untried).leftOutOf(candidate);
        return Optional.of(adjustments.computeIfAbsent(
                DoubleList.of(tried.probability()),
                key -> new Adjustment(
                        hypothesis, tested, requireNonNull(heldOut).testRows(check.kind()), tried)));
    }

    private GainEstimate stepwise(Attempt attempt) {
        Policy tried = requireNonNull(untried).leftOutOf(attempt.candidate().policy());
        List<double[]> returns = prover.input()
                .stepwise(Proof.planned(Check.STEPWISE, tried, attempt.proof().plan()))
                .estimates();
        SummaryStatistics gain = new SummaryStatistics();
        IntStream.range(0, returns.get(0).length)
                .forEach(episode -> gain.addValue(returns.get(0)[episode] - returns.get(1)[episode]));
        double baseline = problem.returnRange()
                .clip(Arrays.stream(returns.get(1)).average().orElseThrow());
        return new GainEstimate(
                problem.returnRange().clip(baseline + gain.getMean()),
                baseline,
                () -> gain.getStandardDeviation() / Math.sqrt((double) gain.getN()));
    }

    private ModelEstimate wholeLog() {
        if (wholeLog == null) {
            wholeLog = new ModelEstimate(problem, Sample.of(requireNonNull(problem.log())), solver);
        }
        return wholeLog;
    }
}
