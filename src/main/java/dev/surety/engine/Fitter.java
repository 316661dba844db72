package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.Training;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Tally;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Runs methods on some rows and the baseline, on a space of their own. The whole log's space would tell a method which actions
 * the held-out rows take, and a candidate that favours those passes importance sampling wrongly.
 */
final class Fitter {

    private final Problem whole;
    private final Problem known;
    private final Settings settings;
    private final Estimate estimate;

    Fitter(Problem problem, Settings settings, Tally tally) {
        Space space = problem.space();
        int[] kept = IntStream.range(0, space.pairs())
                .filter(pair -> tally.visits()[pair] > 0 || problem.baseline().of(pair) > 0)
                .toArray();
        Labels actions = Labels.sorted(Arrays.stream(kept).mapToObj(space::actionName));
        long[] keys = space.keysIn(space.states(), actions);
        Space own = Space.of(
                space.states(),
                actions,
                Arrays.stream(kept).mapToLong(pair -> keys[pair]).toArray());
        Policy baseline = new Policy(
                own, Arrays.stream(kept).mapToDouble(problem.baseline()::of).toArray());
        Log none = new Log(own, new int[0], new int[0], new double[0], new BitSet(), null, null, null);
        this.whole = problem;
        this.settings = settings;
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
        this.estimate = Estimate.of(known, tally.only(kept), settings.uncertainty(), settings.risk());
    }

    /** The recipe's candidate, on the whole problem's space. */
    Policy fit(Recipe recipe, Solver solver) {
        Method method = recipe.method();
        if (method == null) {
            return requireNonNull(whole.candidate());
        }
        SetValues values = new SetValues(estimate.set(), known.baseline(), solver);
        return method.propose(new Training(
                        estimate, values, recipe.tuning(), settings.risk(), () -> Double.POSITIVE_INFINITY))
                .policy()
                .on(whole.space(), "method");
    }
}
