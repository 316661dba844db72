package dev.surety.internal.search;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.check.WorstCase;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.MethodOptions;
import dev.surety.engine.method.Training;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.UntriedActions;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.WitnessChecker;
import dev.surety.engine.witness.WorstCaseProof;
import dev.surety.internal.check.Proof;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Proposes a policy on all the data, and solves for its witness over one uncertainty set. The loss bounds' witnesses come from here too. */
final class WorstCaseSearch {
    private static final List<Method> AUTO = List.of(Method.ROBUST_REGRET, Method.ROBUST, Method.NOMINAL);

    private final Hypothesis hypothesis;
    private final Problem problem;
    private final Goal goal;
    private final Supplier<Estimate> estimate;
    private final Solver solver;
    private @Nullable SetValues values;

    /**
     * Creates a search for one hypothesis.
     *
     * @param estimate gives the same set each time. A held-out verdict never asks for it
     */
    WorstCaseSearch(Hypothesis hypothesis, Supplier<Estimate> estimate, Solver solver) {
        this.hypothesis = hypothesis;
        this.problem = hypothesis.problem();
        this.goal = hypothesis.goal();
        this.estimate = estimate;
        this.solver = solver;
    }

    /**
     * Proves a bound for the given candidate, or else for one that a method proposes.
     *
     * @param prover must have the same uncertainty set
     */
    Attempt attempt(Prover prover) {
        Method asked = hypothesis.question().candidate().method();
        if (problem.candidate() != null || asked != Method.AUTO) {
            return Attempt.of(prover, problem.candidate() != null ? null : asked, proofOf(candidateOf(asked)));
        }
        // A real change comes before the baseline itself, whose bound of 0 says nothing on a REJECT.
        return AUTO.stream()
                .map(method -> Attempt.of(
                        prover, method, proofOf(Candidate.of(candidateOf(method).policy()))))
                .max(Comparator.comparing((Attempt attempt) -> attempt.bound().holds())
                        .thenComparing(attempt -> !attempt.candidate().isSameAs(problem.baseline()))
                        .thenComparing(Attempt::improvement))
                .orElseThrow();
    }

    /** Returns the given candidate, or else the method's proposal. */
    Candidate candidateOf(Method method) {
        Policy given = problem.candidate();
        MethodOptions options = SearchOptions.of(hypothesis);
        return given != null
                ? Candidate.of(given)
                : method.propose(new Training(estimate.get(), values(), options.tuning(), options.risk(), this::bar));
    }

    Proof proofOf(Candidate candidate) {
        Witness solved =
                WorstCase.witness(values(), candidate, goal.baselineReturn()).withPlan(TestPlan.EMPTY);
        Witness witness = goal.marginSide()
                .map(side -> solved.orSolved(Witness.Part.ofBaseline(side), () -> values().ofBaseline(side)))
                .orElse(solved);
        return new Proof(Check.WORST_CASE, candidate, witness, TestPlan.EMPTY);
    }

    /** Returns what a proof gives, for a loss bound or a forecast. No verdict can come from it. */
    Bounds boundsOf(Proof proof) {
        return WorstCase.confirm(
                estimate.get().set(), problem.baseline(), proof.candidate(), proof.witness(), goal.baselineReturn());
    }

    double marginOf(Proof proof) {
        return goal.marginGiven(
                side -> WorstCaseProof.baselineReturn(estimate.get().set(), problem.baseline(), side, proof.witness()));
    }

    /** Bounds the loss of the certified policy, which is the baseline unless the attempt is accepted. */
    Loss loss(Attempt attempt, boolean accepted) {
        if (!accepted) {
            return Loss.ofBaseline(
                    estimate.get(), values(), withOptimum(attempt.proof().witness()), goal.baselineReturn());
        }
        boolean solved = attempt.check() == Check.WORST_CASE;
        Proof overSet = solved ? attempt.proof() : proofOf(attempt.candidate());
        Loss loss = Loss.ofCandidate(
                estimate.get(),
                values(),
                withOptimum(overSet.witness().withPlan(attempt.proof().plan())),
                attempt.candidate(),
                solved ? attempt.bound().bounds() : boundsOf(overSet),
                attempt.method() == Method.REWARD_ADJUSTED);
        return attempt.method() == Method.NOMINAL
                ? loss.orNominal(estimate.get(), solver, attempt.candidate().policy())
                : loss;
    }

    private SetValues values() {
        if (values == null) {
            values = new SetValues(estimate.get().set(), problem.baseline(), solver);
        }
        return values;
    }

    /** Values above the optimum with the untried actions are above the optimum without them too, so the loss bound can use them. */
    private Witness withOptimum(Witness witness) {
        int[] lacking = UntriedActions.statesOf(problem);
        if (lacking.length == 0) {
            return witness;
        }
        UncertainMdp wide = UntriedActions.addedTo(estimate.get().set(), lacking);
        double[] optimum = solver.optimise(wide, Side.UPPER, problem.baseline().on(wide.space(), Field.BASELINE.path()))
                .values();
        new WitnessChecker(wide).optimum(optimum);
        return witness.with(Witness.Part.OPTIMUM_UPPER, optimum);
    }

    /** Returns the worst-case return that a proposal must exceed. */
    private double bar() {
        Double declared = goal.baselineReturn();
        ToDoubleFunction<Side> baseline = side -> Solver.atStart(estimate.get().set(), side, values().ofBaseline(side));
        return goal.marginGiven(baseline) + (declared != null ? declared : baseline.applyAsDouble(Side.UPPER));
    }
}
