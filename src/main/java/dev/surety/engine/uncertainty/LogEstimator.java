package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Transitions;
import dev.surety.internal.message.Field;
import java.util.Arrays;

/** Builds the uncertainty set of a log from its counts. */
final class LogEstimator {

    private final Problem problem;
    private final Tally tally;
    private final Uncertainty uncertainty;
    private final RiskSplit split;

    LogEstimator(Problem problem, Tally tally, Uncertainty uncertainty, double risk) {
        this.problem = problem;
        this.tally = tally;
        this.uncertainty = uncertainty;
        this.split = split(problem, tally, uncertainty, risk);
    }

    static void requireFixedRewards(Log log) {
        double[] seen = new double[log.space().pairs()];
        Arrays.fill(seen, Double.NaN);
        for (int row = 0; row < log.rows(); row++) {
            int pair = log.pair()[row];
            if (!Double.isNaN(seen[pair]) && seen[pair] != log.reward()[row]) {
                throw new Refusal(
                        Field.REWARDS,
                        "Action \"%s\" in state \"%s\" paid both %s and %s, so rewards are not fixed. Use ESTIMATED.",
                        log.space().actionName(pair),
                        log.space().states().get(log.space().stateOfPairs()[pair]),
                        Figures.full(seen[pair]),
                        Figures.full(log.reward()[row]));
            }
            seen[pair] = log.reward()[row];
        }
    }

    Estimate estimate() {
        Outside outside = new Outside(problem.other(), problem.returnRange(), false);
        UncertainMdp set = new UncertainMdp(
                problem.space(), problem.discount(), rows(), start(), rewards(), problem.returnRange(), outside);
        return new Estimate(set, BestGuess.of(problem, tally), tally, split);
    }

    private static RiskSplit split(Problem problem, Tally tally, Uncertainty uncertainty, double risk) {
        int visited = (int) Arrays.stream(tally.visits()).filter(n -> n > 0).count();
        int rowsPerPair = uncertainty.error() == null ? 1 : 0;
        int intervalsPerPair = uncertainty.rewards() == RewardKind.ESTIMATED ? 1 : 0;
        int startRows = problem.initial() == null ? 1 : 0;
        int rows = rowsPerPair * visited + startRows;
        int intervals = intervalsPerPair * visited;
        double read = rows + intervals;
        // The number of rows and intervals read is random. The j-th one discovered may have risk/(j(j+1)), and j is at
        // most that number.
        double parts = read * (read + 1);
        if (uncertainty.set() == SetKind.WEISSMAN) {
            double possible =
                    (problem.space().size() - 2.0) * problem.space().actions().size();
            parts = (rowsPerPair + intervalsPerPair) * possible + startRows;
        }
        return read == 0 ? new RiskSplit(0, 0, 0, 0) : new RiskSplit(risk, rows, intervals, risk / parts);
    }

    private UncertainRows rows() {
        int pairs = problem.space().pairs();
        int outcomes = problem.space().size();
        double[] radius = new double[pairs];
        boolean[] divergence = new boolean[pairs];
        Double declared = uncertainty.error();
        for (int pair = 0; pair < pairs; pair++) {
            double n = tally.visits()[pair];
            double unknown = tally.unknown()[pair];
            // The data picks between the censored ball and the KL ball, so each gets half of the row's risk.
            if (n == unknown) {
                radius[pair] = 2;
            } else if (declared != null) {
                radius[pair] = Math.min(2, declared + 2 * unknown / n);
            } else if (unknown > 0) {
                radius[pair] = Radii.censored(n, unknown, outcomes, split.each() / 2);
            } else if (uncertainty.set() == SetKind.WEISSMAN) {
                radius[pair] = Radii.weissman(n, outcomes, split.each());
            } else {
                radius[pair] = Radii.likelihood(tally.rows(), pair, n, outcomes, split.each() / 2);
                divergence[pair] = true;
            }
        }
        return new UncertainRows(tally.rows(), radius, divergence, uncertainty.support());
    }

    private UncertainRows start() {
        Transitions declared = problem.initial();
        if (declared != null) {
            return UncertainRows.exact(declared);
        }
        int outcomes = problem.space().size();
        double n = Math.max(1, tally.episodes());
        boolean divergence = uncertainty.set() == SetKind.LIKELIHOOD;
        double radius = divergence
                ? Radii.likelihood(tally.start(), 0, n, outcomes, split.each())
                : Radii.weissman(n, outcomes, split.each());
        return new UncertainRows(
                tally.start(), new double[] {radius}, new boolean[] {divergence}, uncertainty.support());
    }

    private Rewards rewards() {
        int pairs = problem.space().pairs();
        double[] low = new double[pairs];
        double[] high = new double[pairs];
        for (int pair = 0; pair < pairs; pair++) {
            double n = tally.visits()[pair];
            double mean = tally.meanReward()[pair];
            Range interval = n > 0 && uncertainty.rewards() == RewardKind.FIXED_PER_PAIR
                    ? new Range(mean, mean)
                    : MeanInterval.of(n, mean, tally.squares()[pair], problem.rewardRange(), split.each());
            low[pair] = interval.min();
            high[pair] = interval.max();
        }
        return new Rewards(low, high, null, problem.rewardRange());
    }
}
