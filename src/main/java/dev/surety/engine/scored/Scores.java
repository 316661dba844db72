package dev.surety.engine.scored;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import java.util.Arrays;

/** Holds, for each row of a log, each policy's probability of the action that was taken. */
public record Scores(double[] candidate, double[] baseline) {
    /** Returns a problem in which the baseline's weight on each row is that of a policy with these probabilities. */
    public static Problem reweighted(Problem problem, double[] probability) {
        Log log = requireNonNull(problem.log());
        double[] logged = log.propensity();
        double[] inverse = new double[log.rows()];
        Arrays.setAll(
                inverse,
                row -> (logged == null ? problem.baseline().of(log.pair()[row]) : logged[row]) / probability[row]);
        double[] ones = new double[problem.space().pairs()];
        Arrays.fill(ones, 1);
        return new Problem(
                problem.space(),
                log.withPropensity(inverse),
                null,
                new Policy(problem.space(), ones),
                null,
                problem.declared(),
                problem.rewardRange(),
                problem.returnRange(),
                problem.initial());
    }
}
