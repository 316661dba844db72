package dev.surety.engine.method;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.solve.Occupancy;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.UncertainMdp;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Maximises {@code Σ d·r - λ/2 · Σ d²/n} over discounted occupancies d: the estimated return, less a multiple of that
 * estimate's variance. The policy it gives is one that the log covers well, and so one that a check can confirm.
 */
final class Covered extends CountBased {

    /** The steps shrink, so later rounds would hardly move the policy. */
    private static final int ROUNDS = 12;

    /** Keeps the price positive in a state that the policy never reaches. */
    private static final double LEAST_OCCUPANCY = 1e-9;

    /** An action of the baseline that was never seen counts as this many visits. */
    private static final double UNSEEN = 0.2;

    /** Less probability than this is not worth a row in the policy. */
    private static final double TRACE = 0.01;

    @Override
    public Candidate propose(Training training) {
        UncertainMdp model = modelOf(training);
        Policy baseline = training.baseline();
        double[] seen = visitsOf(training);
        double[] visits = IntStream.range(0, seen.length)
                .mapToDouble(pair -> seen[pair] > 0 ? seen[pair] : baseline.of(pair) > 0 ? UNSEEN : 0)
                .toArray();
        double lambda = naturalPenalty(training, model) / training.tuning().budget();
        if (!(lambda > 0 && lambda < Double.POSITIVE_INFINITY)) {
            return Candidate.of(baseline);
        }
        int[] state = model.space().stateOfPairs();
        // A check values what its data does not reach at the floor, and a pair seen n times is missing about e^-n of
        // the time.
        double stake = training.solver().estimateReturn(model, baseline)
                - model.returns().min();
        double[] risked = IntStream.range(0, seen.length)
                .mapToDouble(pair -> model.rewards().low()[pair] - stake * Math.exp(-seen[pair]))
                .toArray();
        UncertainMdp wary = model.paying(Rewards.known(risked), model.returns(), model.outside());
        Policy policy = baseline;
        for (int round = 0; round < ROUNDS; round++) {
            Policy current = policy;
            double[] occupancy = Occupancy.ofStates(model, current);
            double[] paid = new double[visits.length];
            Arrays.setAll(
                    paid,
                    pair -> risked[pair]
                            - (current.of(pair) > 0
                                    ? lambda * occupancy[state[pair]] * current.of(pair) / visits[pair]
                                    : 0));
            Range returns = model.returns()
                    .including(model.returns().min() - model.returns().width());
            double[] values =
                    training.solver().estimate(model.paying(Rewards.known(paid), returns, model.outside()), current);
            double[] backups = Solver.backups(wary, Side.LOWER, values);
            Policy best = new Policy(model.space(), baseline.probability().clone());
            model.space()
                    .actingStates()
                    .filter(x -> Arrays.stream(
                                            seen,
                                            model.space().from(x),
                                            model.space().to(x))
                                    .sum()
                            > 0)
                    .forEach(x -> fill(best, x, backups, visits, lambda * Math.max(occupancy[x], LEAST_OCCUPANCY)));
            // Occupancy and policy chase each other, so the steps shrink.
            policy = current.mixedWith(best, round == 0 ? 1 : 2.0 / (round + 3));
        }
        return Candidate.of(pruned(policy, baseline));
    }

    /**
     * Returns the λ at which the penalty's slope equals that of one standard error: the noise of a step times √n over
     * the horizon.
     */
    private static double naturalPenalty(Training training, UncertainMdp model) {
        Tally tally = requireNonNull(training.estimate().tally());
        double[] values = training.solver().estimate(model, training.baseline());
        double[] squared = Arrays.stream(values).map(value -> value * value).toArray();
        double noise = 0;
        for (int pair = 0; pair < model.space().pairs(); pair++) {
            double onward =
                    tally.rows().mean(pair, squared) - Math.pow(tally.rows().mean(pair, values), 2);
            noise += tally.squares()[pair] + tally.visits()[pair] * Math.max(0, onward);
        }
        double horizon =
                Arrays.stream(Occupancy.ofPairs(model, training.baseline())).sum();
        // Even a process without noise may hide a rare outcome.
        return Math.sqrt(noise + Math.pow(model.returns().width(), 2)) / horizon;
    }

    /** Maximises {@code Σ π·q - price/2 · Σ π²/n} in one state: π is n·(q - level)/price where that is positive. */
    private static void fill(Policy policy, int state, double[] backups, double[] visits, double price) {
        Space space = policy.space();
        int[] bestFirst = IntStream.range(space.from(state), space.to(state))
                .filter(pair -> visits[pair] > 0)
                .toArray();
        IntArrays.mergeSort(bestFirst, (a, b) -> Double.compare(backups[b], backups[a]));
        double top = backups[bestFirst[0]];
        double level = Double.NEGATIVE_INFINITY;
        double mass = 0;
        double weighted = 0;
        for (int i = 0; i < bestFirst.length && backups[bestFirst[i]] - top > level; i++) {
            mass += visits[bestFirst[i]];
            weighted += visits[bestFirst[i]] * (backups[bestFirst[i]] - top);
            level = (weighted - price) / mass;
        }
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            policy.probability()[pair] = visits[pair] * Math.max(0, backups[pair] - top - level) / price;
        }
    }

    private static Policy pruned(Policy policy, Policy baseline) {
        Space space = policy.space();
        double[] probability = policy.probability().clone();
        space.actingStates().filter(x -> !policy.agreesWith(baseline, x)).forEach(x -> {
            double cut = TRACE
                    * Arrays.stream(probability, space.from(x), space.to(x))
                            .max()
                            .orElseThrow();
            double kept = Arrays.stream(probability, space.from(x), space.to(x))
                    .filter(p -> p >= cut)
                    .sum();
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                probability[pair] = probability[pair] >= cut ? probability[pair] / kept : 0;
            }
        });
        return new Policy(space, probability);
    }
}
