package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.check.WorstCase;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.Training;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.RiskSplit;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.engine.uncertainty.UntriedActions;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.WitnessChecker;
import dev.surety.engine.witness.WorstCaseProof;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Proposes and checks on all the data, against one uncertainty set. Every loss bound comes from here too. */
final class WorstCaseProcedure {

    private static final List<Method> AUTO = List.of(Method.ROBUST_REGRET, Method.ROBUST, Method.NOMINAL);

    private final Problem problem;
    private final Settings settings;
    private final Supplier<Estimate> estimator;
    private final Solver solver;
    private @Nullable Estimate estimate;
    private @Nullable SetValues values;

    /** The set is built when it is first needed, which a held-out verdict never does. */
    WorstCaseProcedure(Problem problem, Settings settings, Supplier<Estimate> estimator, Solver solver) {
        this.problem = problem;
        this.settings = settings;
        this.estimator = estimator;
        this.solver = solver;
    }

    Estimate estimate() {
        if (estimate == null) {
            estimate = estimator.get();
        }
        return estimate;
    }

    private SetValues values() {
        if (values == null) {
            values = new SetValues(estimate().set(), problem.baseline(), solver);
        }
        return values;
    }

    Attempt attempt() {
        Policy uploaded = problem.candidate();
        if (uploaded != null) {
            return check(null, Candidate.of(uploaded));
        }
        Training training = new Training(estimate(), values(), settings.tuning(), settings.risk(), this::bar);
        if (settings.method() != Method.AUTO) {
            return check(settings.method(), settings.method().propose(training));
        }
        // A real change comes before the baseline itself, whose bound of 0 says nothing on a REJECT.
        return AUTO.stream()
                .map(method ->
                        check(method, Candidate.of(method.propose(training).policy())))
                .max(Comparator.comparing(Attempt::holds)
                        .thenComparing(attempt -> !attempt.candidate().isSameAs(problem.baseline()))
                        .thenComparing(attempt -> attempt.bounds().improvement()))
                .orElseThrow();
    }

    /** For when there is nothing to test: the baseline against itself. */
    Attempt unchanged() {
        return check(
                problem.candidate() != null
                        ? null
                        : settings.method() == Method.AUTO ? Method.COVERED : settings.method(),
                Candidate.of(problem.baseline()));
    }

    Loss loss(Attempt attempt, Verdict verdict) {
        if (verdict == Verdict.REJECT) {
            return Loss.ofBaseline(estimate(), values(), withOptimum(attempt.witness()), settings.baselineReturn());
        }
        Attempt overSet = attempt.check() == Check.WORST_CASE ? attempt : check(attempt.method(), attempt.candidate());
        Loss loss = Loss.ofCandidate(
                estimate(),
                values(),
                withOptimum(overSet.witness()
                        .withPlan(requireNonNull(attempt.witness().plan()))),
                overSet.candidate(),
                overSet.bounds(),
                attempt.method() == Method.REWARD_ADJUSTED);
        return attempt.method() == Method.NOMINAL
                ? loss.orNominal(
                        estimate(), values().solver(), attempt.candidate().policy())
                : loss;
    }

    /** Values above the optimum with the untried actions are above the optimum without them too, so the loss bound can use them. */
    private Witness withOptimum(Witness witness) {
        int[] lacking = UntriedActions.statesOf(problem);
        if (lacking.length == 0) {
            return witness;
        }
        UncertainMdp wide = UntriedActions.addedTo(estimate().set(), lacking);
        double[] optimum = solver.optimise(wide, Side.UPPER, problem.baseline().on(wide.space(), "baselinePolicyId"))
                .values();
        new WitnessChecker(wide).optimum(optimum);
        return witness.with(Witness.Part.OPTIMUM_UPPER, optimum);
    }

    /** The set does not depend on the policies or the discount, so these do not enter its key. */
    Optional<RiskCharge> charge() {
        RiskSplit split = estimate().split();
        if (split == null || split.risk() == 0) {
            return Optional.empty();
        }
        Uncertainty uncertainty = settings.uncertainty();
        Fingerprint key = new Fingerprint()
                .add("set " + uncertainty.set() + " " + uncertainty.rewards())
                .add(
                        split.rows(),
                        split.intervals(),
                        split.each(),
                        problem.rewardRange().min(),
                        problem.rewardRange().max());
        problem.space().states().names().forEach(key::add);
        return Optional.of(new RiskCharge(key.hex(), split.risk()));
    }

    private Attempt check(@Nullable Method method, Candidate candidate) {
        Witness solved = WorstCase.witness(values(), candidate, settings.baselineReturn())
                .withPlan(TestPlan.EMPTY);
        Witness witness = settings.marginSide()
                .map(side -> solved.orSolved(Witness.Part.ofBaseline(side), () -> values().ofBaseline(side)))
                .orElse(solved);
        Bounds bounds =
                WorstCase.confirm(estimate().set(), problem.baseline(), candidate, witness, settings.baselineReturn());
        double margin = settings.marginGiven(
                side -> WorstCaseProof.baselineReturn(estimate().set(), problem.baseline(), side, witness));
        return new Attempt(method, Check.WORST_CASE, candidate, bounds, margin, witness);
    }

    private double bar() {
        Double declared = settings.baselineReturn();
        ToDoubleFunction<Side> baseline = side -> Solver.atStart(estimate().set(), side, values().ofBaseline(side));
        return settings.marginGiven(baseline) + (declared != null ? declared : baseline.applyAsDouble(Side.UPPER));
    }
}
