package dev.surety.engine.solve;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * Solves uncertain decision processes. Every bound that it returns is a witness: it satisfies the Bellman inequality
 * with room for rounding, however early the iteration stopped.
 */
public final class Solver {

    /** Rounds without a better residual, after which the two players are taken to be cycling. */
    private static final int PATIENCE = 12;

    // The rough solver's tolerance, as a share of the range of returns. At discount 1 SolverPrecision scales it down
    // much further.
    private static final double ROUGH = 1e-5;
    private static final double ROUGH_UNDISCOUNTED = 1e-2;

    /** This least tolerance serves a range without width. */
    private static final double LEAST_TOLERANCE = 1e-100;

    /** A tie may use up only a part of the slack, and the map between sweeps is solved that far past the goal. */
    private static final int PARTS = 4;

    /** Between sweeps the residual is cut by this factor. More would be wasted on choices that are about to change. */
    private static final int REDUCTION = 100;

    private static final int MOST_STEPS_BETWEEN_SWEEPS = 200;

    /** About how many steps of the fixed map cost as much as one sweep. */
    private static final int STEPS_PER_SWEEP = 8;

    private final double tolerance;
    private final Progress progress;
    private final AtomicLong iterations = new AtomicLong();
    private final DoubleAccumulator residual = new DoubleAccumulator(Math::max, 0);

    /**
     * Creates a solver.
     *
     * @param tolerance the largest error allowed in a value
     */
    public Solver(double tolerance, Progress progress) {
        this.tolerance = tolerance;
        this.progress = progress;
    }

    /**
     * Returns a quick solver for plans and advice. It does not depend on the request's tolerance, so neither does a
     * held-out test.
     */
    public static Solver rough(Problem problem, Progress progress) {
        return new Solver(
                Math.max(
                        LEAST_TOLERANCE,
                        (problem.discount() < 1 ? ROUGH : ROUGH_UNDISCOUNTED)
                                * problem.returnRange().width()),
                progress);
    }

    /** Bounds a policy's value in every process of the set. */
    public double[] evaluate(UncertainMdp mdp, Policy policy, Side side) {
        return new Run(mdp, side, policy).solve().witness();
    }

    /** Bounds the optimal value. Ties go to the preferred policy. */
    public Solution optimise(UncertainMdp mdp, Side side, Policy preferred) {
        Run run = new Run(mdp, side, null).solve();
        return new Solution(run.sweep.greedy(preferred, run.values, run.slack() / PARTS), run.witness());
    }

    /** Returns a policy's value in an exact process, as an estimate: it errs on neither side. */
    public double[] estimate(UncertainMdp exact, Policy policy) {
        Run run = new Run(exact, Side.LOWER, policy);
        run.contract();
        return run.backups;
    }

    public double estimateReturn(UncertainMdp exact, Policy policy) {
        return exact.start().estimate().mean(0, estimate(exact, policy));
    }

    /** Returns every pair's backup of the given values. */
    public static double[] backups(UncertainMdp mdp, Side side, double[] values) {
        Transitions rows = mdp.rows().estimate();
        int capacity = rows.longestRow();
        WorstStateIndex index = WorstStateIndex.of(side.signed(values), BellmanBackup.depth(mdp, capacity));
        double[] backups = new double[rows.rows()];
        new ParallelBlocks(rows.rows(), rows.successor().length).run((block, from, to) -> {
            BellmanBackup backup = BellmanBackup.of(mdp, side, capacity);
            for (int pair = from; pair < to; pair++) {
                backups[pair] = side.sign() * backup.of(pair, index);
            }
        });
        return backups;
    }

    /** Returns the worst or best mean of the values over the initial distribution's set. */
    public static double atStart(UncertainMdp mdp, Side side, double[] values) {
        BellmanBackup backup = new BellmanBackup(
                mdp.start(),
                Rewards.known(new double[1]),
                1,
                side,
                mdp.start().estimate().size(0));
        return side.sign() * backup.of(0, WorstStateIndex.of(side.signed(values), 1));
    }

    /** Returns the number of sweeps of all solves so far. */
    public long iterations() {
        return iterations.get();
    }

    /** Returns the largest final Bellman residual of all solves so far. */
    public double residual() {
        return residual.get();
    }

    /** Returns what one step must give away for a witness over the set to survive the checker's rounding. */
    public double slack(UncertainMdp mdp) {
        return SolverPrecision.of(mdp, tolerance).slack(mdp.returns().magnitude());
    }

    public double tolerance() {
        return tolerance;
    }

    void count() {
        progress.checkpoint();
        iterations.incrementAndGet();
    }

    /** One solve. */
    private final class Run {

        private final UncertainMdp mdp;
        private final Side side;
        private final BellmanSweep sweep;
        private final SolverPrecision precision;
        private final double[] values;
        private final double[] backups;
        private int sweepsLeft;

        Run(UncertainMdp mdp, Side side, @Nullable Policy policy) {
            this.mdp = mdp;
            this.side = side;
            this.sweep = new BellmanSweep(mdp, side, policy);
            this.precision = SolverPrecision.of(mdp, tolerance);
            this.values = new double[mdp.space().size()];
            this.backups = new double[values.length];
            this.sweepsLeft = SolverPrecision.sweeps(mdp.rows().estimate().successor().length);
        }

        Run solve() {
            if (mdp.discount() < 1) {
                contract();
            } else {
                // Without a discount only the iterates that rise from the floor are known to be witnesses.
                rise();
            }
            residual.accumulate(Vectors.distance(values, backups));
            return this;
        }

        /** Runs modified policy iteration for both players, with plain sweeps whenever it stops making progress. */
        void contract() {
            sweep.guess(values);
            AndersonAcceleration anderson = new AndersonAcceleration(values.length);
            double least = Double.POSITIVE_INFINITY;
            double resumeAt = Double.POSITIVE_INFINITY;
            int stalled = 0;
            for (double change = sweep(0); !isDone(change); change = sweep(0)) {
                stalled = change < least || change > resumeAt ? 0 : stalled + 1;
                least = Math.min(least, change);
                if (stalled > PATIENCE) {
                    resumeAt = least / 2;
                }
                System.arraycopy(backups, 0, values, 0, values.length);
                if (change <= resumeAt) {
                    resumeAt = Double.POSITIVE_INFINITY;
                    double goal = Math.max(precision.goal(size()) / PARTS, change / REDUCTION);
                    sweepsLeft -= anderson.converge(sweep.chain().step(), values, goal, MOST_STEPS_BETWEEN_SWEEPS)
                            / STEPS_PER_SWEEP;
                }
            }
        }

        void rise() {
            Arrays.fill(values, side.signed(mdp.returns()).min());
            double penalty = slack();
            while (!isDone(sweep(penalty))) {
                System.arraycopy(backups, 0, values, 0, values.length);
            }
        }

        double[] witness() {
            double[] shifted = values.clone();
            if (mdp.discount() < 1) {
                double shift = (Math.max(0, Vectors.excess(values, backups)) + slack()) / (1 - mdp.discount());
                Range returns = side.signed(mdp.returns());
                Arrays.setAll(shifted, x -> Math.max(returns.min(), values[x] - shift));
                sweep.settle(shifted);
            }
            return side.signed(shifted);
        }

        double slack() {
            return precision.slack(size());
        }

        private double size() {
            return mdp.discount() < 1
                    ? Vectors.magnitude(values)
                    : mdp.returns().magnitude();
        }

        private double sweep(double penalty) {
            count();
            sweepsLeft--;
            sweep.run(values, backups, penalty);
            return Vectors.distance(values, backups);
        }

        private boolean isDone(double change) {
            return change <= precision.goal(size()) || sweepsLeft <= 0;
        }
    }
}
