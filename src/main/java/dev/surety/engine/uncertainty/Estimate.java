package dev.surety.engine.uncertainty;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Transitions;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the data says about the process.
 *
 * @param set the processes that the data cannot rule out; every worst-case bound comes from it
 * @param nominal the single best guess, which proposes and forecasts but never decides a verdict
 * @param tally the counts behind it, absent for a model
 */
public record Estimate(
        UncertainMdp set,
        UncertainMdp nominal,
        @Nullable Tally tally,
        @Nullable RiskSplit split) {

    /** Estimates from all the data, such that the truth lies outside the set with probability at most the risk. */
    public static Estimate of(Problem problem, Uncertainty uncertainty, double risk) {
        Log log = problem.log();
        return log == null
                ? ModelEstimator.estimate(problem, requireNonNull(problem.model()), uncertainty)
                : of(problem, Tally.of(problem, Sample.of(log)), uncertainty, risk);
    }

    public static Estimate of(Problem problem, Tally tally, Uncertainty uncertainty, double risk) {
        return new LogEstimator(problem, tally, uncertainty, risk).estimate();
    }

    /** Refuses a choice of set that the data cannot serve. */
    public static void admit(Problem problem, Uncertainty uncertainty) {
        Log log = problem.log();
        if (log == null) {
            ModelEstimator.admit(requireNonNull(problem.model()), uncertainty);
        } else if (uncertainty.rewards() == RewardKind.FIXED_PER_PAIR) {
            LogEstimator.requireFixedRewards(log);
        }
    }

    /** Returns whether anything is known about where the pair leads. */
    public boolean hasData(int pair) {
        return set.rows().estimate().size(pair) > 0;
    }

    /** Returns the best guess as a table, with the set's L1 radius as each pair's error. */
    public Model asModel() {
        Transitions rows = nominal.rows().estimate();
        double[] reward = new double[rows.successor().length];
        double[] perEntry = nominal.rewards().perEntry();
        for (int pair = 0; pair < rows.rows(); pair++) {
            Arrays.fill(
                    reward, rows.from(pair), rows.to(pair), nominal.rewards().low()[pair]);
        }
        double[] error =
                IntStream.range(0, rows.rows()).mapToDouble(set.rows()::error).toArray();
        return new Model(set.space(), rows, perEntry == null ? reward : perEntry, error);
    }
}
