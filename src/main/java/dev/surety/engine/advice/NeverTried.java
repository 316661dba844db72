package dev.surety.engine.advice;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The actions that a logger seems never to take in a state. No amount of the same data speaks of them. */
public final class NeverTried {

    /** In a state with fewer rows, an action that is logged elsewhere may just not have come yet. */
    private static final int ENOUGH_ROWS = 50;

    private final Problem problem;
    private final BitSet untried = new BitSet();

    public NeverTried(Problem problem, LoggerKnowledge logger) {
        this.problem = problem;
        Space space = problem.space();
        long[] visits = requireNonNull(problem.log()).visits();
        BitSet logged = new BitSet();
        IntStream.range(0, visits.length)
                .filter(pair -> visits[pair] > 0)
                .forEach(pair -> logged.set(space.action()[pair]));
        for (int x : space.actingStates().toArray()) {
            boolean known = Arrays.stream(visits, space.from(x), space.to(x)).sum() >= ENOUGH_ROWS;
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                boolean offered = logger.basis() == LoggerKnowledge.Basis.GIVEN ? logger.table()[pair] > 0 : !known;
                untried.set(pair, visits[pair] == 0 && !(offered && logged.get(space.action()[pair])));
            }
        }
    }

    /**
     * Returns the candidate with only the changes between actions that were tried, so that the others count as neither
     * gain nor loss.
     */
    public Policy leftOutOf(Policy candidate) {
        Space space = problem.space();
        Policy baseline = problem.baseline();
        double[] own = candidate.probability().clone();
        for (int x : space.actingStates().toArray()) {
            int[] pairs = IntStream.range(space.from(x), space.to(x)).toArray();
            IntToDoubleFunction change = pair -> untried.get(pair) ? 0 : candidate.of(pair) - baseline.of(pair);
            if (Arrays.stream(pairs).anyMatch(pair -> untried.get(pair) && candidate.of(pair) != baseline.of(pair))) {
                double added = Arrays.stream(pairs)
                        .mapToDouble(change)
                        .filter(w -> w > 0)
                        .sum();
                double removed = -Arrays.stream(pairs)
                        .mapToDouble(change)
                        .filter(w -> w < 0)
                        .sum();
                for (int pair : pairs) {
                    double w = change.applyAsDouble(pair);
                    own[pair] = w == 0
                            ? baseline.of(pair)
                            : Math.max(0, baseline.of(pair) + w * Math.min(added, removed) / (w > 0 ? added : removed));
                }
            }
        }
        return new Policy(space, own);
    }

    /**
     * Returns what a bound must take off the estimate for each pair, however long the log.
     *
     * @param visits the candidate's discounted visits to each state
     * @param values the baseline's in each state
     */
    public double[] costs(Policy candidate, double[] visits, double[] values) {
        int[] state = problem.space().stateOfPairs();
        double[] costs = new double[state.length];
        untried.stream().forEach(pair -> {
            double change = candidate.of(pair) - problem.baseline().of(pair);
            costs[pair] = visits[state[pair]]
                    * (change * values[state[pair]] - problem.returnRange().leastTimes(change));
        });
        return costs;
    }
}
