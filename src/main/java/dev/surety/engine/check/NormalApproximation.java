package dev.surety.engine.check;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.BestGuess;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.function.Function;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/** A z-test on the difference of returns in the test part's model, with the delta-method error. It is not a theorem. */
public final class NormalApproximation implements Planner {

    /** The share of the range of returns that covers the rough solver's error. */
    private static final double SOLVER_ERROR = 1e-5;

    NormalApproximation() {}

    @Override
    public Proposal propose(Rehearsal rehearsal, Policy candidate, double risk) {
        double cost = rehearsal.rows().size() == 0
                ? 0
                : quantile(risk)
                        * new Contrast(rehearsal.problem(), rehearsal.rows(), candidate, rehearsal.solver())
                                .error(1, -1)
                        / Math.sqrt(rehearsal.ratio());
        return new Proposal(TestPlan.EMPTY, cost);
    }

    /** Returns the z-test's bounds. The test solves the test part's model, so it runs here and not among the proofs. */
    public static ProvenBounds bounds(
            Question question, Sample test, Policy candidate, double risk, Progress progress) {
        Problem problem = question.problem();
        return new Contrast(problem, test, candidate, Solver.rough(problem, progress))
                .bounds(quantile(risk), question.baselineReturn());
    }

    static double quantile(double risk) {
        return NormalDistribution.of(0, 1).inverseSurvivalProbability(risk);
    }

    private static final class Contrast {

        private final Problem problem;
        private final Sample rows;
        private final Tally tally;
        private final Evaluation candidate;
        private final Evaluation baseline;

        Contrast(Problem problem, Sample rows, Policy policy, Solver solver) {
            this.problem = problem;
            this.rows = rows;
            this.tally = Tally.of(problem, rows);
            UncertainMdp model = BestGuess.of(problem, tally);
            // OTHER counts against the candidate here too.
            Function<Side, UncertainMdp> against = side -> model.paying(
                    model.rewards(), model.returns(), model.outside().worth(side.end(model.returns())));
            this.candidate = Evaluation.of(against.apply(Side.LOWER), policy, solver);
            this.baseline = Evaluation.of(against.apply(Side.UPPER), problem.baseline(), solver);
        }

        ProvenBounds bounds(double z, @Nullable Double declared) {
            Range returns = problem.returnRange();
            if (candidate.leansOnFewVisits(tally) || (declared == null && baseline.leansOnFewVisits(tally))) {
                return ProvenBounds.between(returns.min(), requireNonNullElse(declared, returns.max()));
            }
            double lower = returns.clip(candidate.total() - z * error(1, 0));
            return declared != null
                    ? ProvenBounds.between(lower, declared)
                    : new ProvenBounds(
                            candidate.total() - baseline.total() - z * error(1, -1) - SOLVER_ERROR * returns.width(),
                            lower,
                            returns.clip(baseline.total() + z * error(0, 1)));
        }

        /** Returns the standard error of a weighted sum of the two returns. */
        double error(double ofCandidate, double ofBaseline) {
            Log log = rows.log();
            int[] state = problem.space().stateOfPairs();
            double variance = 0;
            for (int i = 0; i < rows.size(); i++) {
                int row = rows.row(i);
                if (log.next()[row] != Log.UNKNOWN) {
                    double effect = ofCandidate * candidate.influence(problem, log, row)
                            + ofBaseline * baseline.influence(problem, log, row);
                    variance += Math.pow(effect / tally.known(log.pair()[row]), 2);
                }
                if (problem.initial() == null && log.starts().get(row)) {
                    int x = state[log.pair()[row]];
                    double effect = ofCandidate * (candidate.values()[x] - candidate.total())
                            + ofBaseline * (baseline.values()[x] - baseline.total());
                    variance += Math.pow(effect / tally.episodes(), 2);
                }
            }
            return Math.sqrt(variance);
        }
    }
}
