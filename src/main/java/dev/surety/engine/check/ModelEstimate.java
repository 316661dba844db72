package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.BestGuess;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The returns in the process that some rows show, for the checks that assume Markov states. */
public final class ModelEstimate {

    private final Problem problem;
    private final Sample rows;
    private final Solver solver;
    private final Tally tally;
    private final UncertainMdp model;

    public ModelEstimate(Problem problem, Sample rows, Solver solver) {
        this.problem = problem;
        this.rows = rows;
        this.solver = solver;
        this.tally = Tally.of(problem, rows);
        this.model = BestGuess.of(problem, tally);
    }

    /**
     * Estimates both policies' returns in the model, with the error of their difference.
     *
     * @param fitted whether the candidate may have been chosen with these rows, so that the pairs' errors may all
     *     flatter it
     */
    public GainEstimate of(Policy candidate, boolean fitted) {
        return new GainEstimate(
                solver.estimateReturn(model, candidate), solver.estimateReturn(model, problem.baseline()), () -> {
                    DoubleStream variances = Arrays.stream(variances(candidate));
                    return fitted ? variances.map(Math::sqrt).sum() : Math.sqrt(variances.sum());
                });
    }

    Evaluation evaluate(Policy policy) {
        return Evaluation.of(model, policy, solver);
    }

    /** Returns what each pair adds to the gain's variance, by the delta method, and last what the starts add. */
    private double[] variances(Policy policy) {
        Evaluation candidate = evaluate(policy);
        Evaluation baseline = evaluate(problem.baseline());
        Log log = rows.log();
        int[] state = problem.space().stateOfPairs();
        double[] variances = new double[state.length + 1];
        double usual = 0;
        for (int i = 0; i < rows.size(); i++) {
            int row = rows.row(i);
            int pair = log.pair()[row];
            double weight = (double) log.weight(row);
            if (log.next()[row] != Log.UNKNOWN) {
                variances[pair] += weight
                        * square((candidate.influence(problem, log, row) - baseline.influence(problem, log, row))
                                / tally.known(pair));
                usual += weight * square(baseline.surprise(problem, log, row));
            }
            if (problem.initial() == null && log.starts().get(row)) {
                double gain = candidate.values()[state[pair]] - baseline.values()[state[pair]];
                variances[state.length] +=
                        weight * square((gain - candidate.total() + baseline.total()) / tally.episodes());
            }
        }
        // Each pair counts one more row with the variance of all, since a few rows often show none.
        usual /= Math.max(1, tally.total());
        for (int pair = 0; pair < state.length; pair++) {
            variances[pair] += usual
                    * square((candidate.occupancy()[pair] - baseline.occupancy()[pair])
                            / Math.max(1, tally.known(pair)));
        }
        return variances;
    }

    private static double square(double value) {
        return value * value;
    }
}
