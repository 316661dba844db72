package dev.surety.engine;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.advice.DataForecast;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.Shortlist;
import dev.surety.engine.method.Training;
import dev.surety.engine.solve.Occupancy;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Tally;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** Works out the advice on a REJECT, from all the data. */
final class Adviser {

    private static final int GAPS = 5;

    /** Keeps the cost of a pair without data finite, and ten times that of a pair seen once. */
    private static final double UNSEEN_VISITS = 0.01;

    /** A bound that is expected to just reach the margin passes half the time. With this much more room it mostly does. */
    private static final double ROOM = 1.15;

    private final Problem problem;
    private final Settings settings;
    private final Estimate estimate;
    private final Progress progress;
    private final Solver solver;

    Adviser(Problem problem, Settings settings, Estimate estimate, Progress progress) {
        this.problem = problem;
        this.settings = settings;
        this.estimate = estimate;
        this.progress = progress;
        this.solver = Solver.rough(problem, progress);
    }

    static Advice onFindings(List<PremiseFinding> stopping, double gain) {
        String codes = stopping.stream().map(finding -> finding.code().name()).collect(joining(" and "));
        return new Advice(
                "More of the same data will not help, and the estimate may be wrong too. Mend what was found, or waive "
                        + codes + " to go on knowingly, under a CONDITIONAL guarantee.",
                gain,
                null,
                null,
                List.of());
    }

    /** Plans the same tests for ever larger logs. */
    Advice on(HeldOutProcedure test) {
        Rehearsal hindsight = test.hindsight(progress);
        Shortlist now = Shortlist.of(hindsight, settings.methodOptions());
        Shortlist shortlist = now.withMoreData(hindsight);
        Shortlist.Entry best = now.mostGaining().orElse(new Shortlist.Entry(null, problem.baseline(), true, 0));
        return advice(
                best.policy(),
                best.gain(),
                factor -> shortlist
                        .best(hindsight.grown(factor, test.testShare()), test.kinds(), settings.risk())
                        .filter(choice ->
                                choice.entry().gain() - ROOM * choice.proposal().cost() > settings.margin())
                        .isPresent());
    }

    /** Solves again with the same frequencies seen ever more often. */
    Advice onWorstCase() {
        Training training = new Training(
                estimate,
                new SetValues(estimate.set(), problem.baseline(), solver),
                settings.tuning(),
                settings.risk(),
                () -> 0);
        Policy policy = requireNonNullElseGet(
                problem.candidate(), () -> Method.NOMINAL.propose(training).policy());
        double gain = solver.estimateReturn(estimate.nominal(), policy)
                - requireNonNullElse(
                        settings.baselineReturn(), solver.estimateReturn(estimate.nominal(), problem.baseline()));
        Tally tally = estimate.tally();
        Settings single = settings.withMethod(
                switch (settings.method()) {
                    case AUTO -> Method.ROBUST_REGRET;
                    case AUGMENTED_ROBUST -> Method.ROBUST;
                    default -> settings.method();
                });
        return advice(
                policy,
                gain,
                factor -> tally != null
                        && new WorstCaseProcedure(
                                                problem,
                                                single,
                                                () -> Estimate.of(
                                                        problem,
                                                        tally.times(factor),
                                                        settings.uncertainty(),
                                                        settings.risk()),
                                                solver)
                                        .attempt()
                                        .bounds()
                                        .improvement()
                                > settings.margin());
    }

    private Advice advice(Policy policy, double gain, DoublePredicate wouldPass) {
        DataForecast forecast = DataForecast.of(gain, settings.margin(), estimate.tally(), wouldPass);
        return new Advice(forecast.summary(), gain, forecast.factor(), forecast.transitions(), gaps(policy));
    }

    /** A pair costs its occupancy under both policies, times its error: for a log, one over the root of its visits. */
    private List<Advice.Gap> gaps(Policy policy) {
        Space space = problem.space();
        Tally tally = estimate.tally();
        double[] cost = Occupancy.ofPairs(estimate.nominal(), policy);
        double[] baseline = Occupancy.ofPairs(estimate.nominal(), problem.baseline());
        Arrays.setAll(
                cost,
                pair -> (cost[pair] + baseline[pair])
                        * (tally == null
                                ? estimate.set().rows().error(pair)
                                : 1 / Math.sqrt(tally.known(pair) + UNSEEN_VISITS)));
        double total = Arrays.stream(cost).sum();
        int[] state = space.stateOfPairs();
        int[] order = IntStream.range(0, cost.length).toArray();
        DoubleArrays.radixSortIndirect(order, Arrays.stream(cost).map(c -> -c).toArray(), true);
        return Arrays.stream(order)
                .limit(GAPS)
                .filter(pair -> cost[pair] > 0)
                .mapToObj(pair -> new Advice.Gap(
                        space.states().get(state[pair]),
                        space.actionName(pair),
                        tally == null ? null : (Long) (long) tally.visits()[pair],
                        cost[pair] / total))
                .toList();
    }
}
