package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.Occupancy;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One policy in one model. */
record Evaluation(double[] values, double[] backups, double[] occupancy, double total) {

    /** The usual least count for a normal approximation. */
    private static final int FEW_VISITS = 5;

    /** The share of a policy's occupancy that may lie on pairs with fewer. */
    private static final double MOST_LEANING = 0.05;

    static Evaluation of(UncertainMdp model, Policy policy, Solver solver) {
        double[] values = solver.estimate(model, policy);
        return new Evaluation(
                values,
                Solver.backups(model, Side.LOWER, values),
                Occupancy.ofPairs(model, policy),
                Solver.atStart(model, Side.LOWER, values));
    }

    /** Returns a row's effect on the estimated return, times its pair's visits. */
    double influence(Problem problem, Log log, int row) {
        return occupancy[log.pair()[row]] * surprise(problem, log, row);
    }

    double surprise(Problem problem, Log log, int row) {
        int next = log.next()[row] == Log.END ? problem.end() : log.next()[row];
        return log.reward()[row] + problem.discount() * values[next] - backups[log.pair()[row]];
    }

    boolean leansOnFewVisits(Tally tally) {
        // A row without a successor, like a pair with few visits, is filled in by a guess.
        double thin = IntStream.range(0, occupancy.length)
                .mapToDouble(pair -> occupancy[pair]
                        * (tally.known(pair) < FEW_VISITS ? 1 : tally.unknown()[pair] / tally.visits()[pair]))
                .sum();
        return thin > MOST_LEANING * Arrays.stream(occupancy).sum();
    }
}
