package dev.surety.engine.method;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Tally;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Runs methods on some rows and the baseline, on a space of their own. A wider space would tell a method which actions the
 * other rows take, and a candidate that favours those is flattered by them.
 */
final class Fitter {

    private final Problem whole;
    private final Problem known;
    private final MethodOptions options;
    private final Estimate estimate;

    Fitter(Problem problem, MethodOptions options, Tally tally) {
        Space space = problem.space();
        int[] kept = IntStream.range(0, space.pairs())
                .filter(pair -> tally.visits()[pair] > 0 || problem.baseline().of(pair) > 0)
                .toArray();
        Space own = space.only(kept);
        Policy baseline = problem.baseline().only(own, kept);
        Log none = new Log(own, new int[0], new int[0], new double[0], new BitSet(), null, null, null);
        this.whole = problem;
        this.options = options;
        this.known = new Problem(
                own,
                none,
                null,
                baseline,
                null,
                problem.declared(),
                problem.rewardRange(),
                problem.returnRange(),
                problem.initial());
        this.estimate = Estimate.of(known, tally.only(kept), options.uncertainty(), options.risk());
    }

    /** Returns the recipe's candidate, on the whole problem's space. */
    Policy fit(Recipe recipe, Solver solver) {
        SetValues values = new SetValues(estimate.set(), known.baseline(), solver);
        return recipe.method()
                .propose(
                        new Training(estimate, values, recipe.tuning(), options.risk(), () -> Double.POSITIVE_INFINITY))
                .policy()
                .on(whole.space(), "method");
    }
}
