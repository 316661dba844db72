package dev.surety.engine.solve;

import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Solves the paper's augmented process, whose states are pairs of a real and a shadow state. Needs a discount below 1. */
public final class ProductSolver {

    private static final int MOST_SWEEPS = 5_000;

    /** A backup costs about this many entries beyond its row's. */
    private static final long ENTRIES_PER_BACKUP = 8;

    /** The checker takes the rounding of the shadow's mean off each backup. This leaves room for it and for our own. */
    private static final int SHADOW_ROUNDINGS = 4;

    private final UncertainMdp set;
    private final UncertainMdp nominal;
    private final Model shadow;
    private final Solver solver;
    private final double[] shadowAlone;
    private final AndersonAcceleration anderson;
    private final int size;

    // Each kind of solve starts from where the last one of its kind ended.
    private final double[] lagrangian;
    private final double[] realValues;
    private final double[] shadowValues;
    private long sweeps;

    public ProductSolver(Estimate estimate, Policy baseline, Solver solver) {
        this.set = estimate.set();
        this.nominal = estimate.nominal();
        this.shadow = estimate.asModel();
        this.solver = solver;
        this.shadowAlone = solver.optimise(nominal, Side.LOWER, baseline).values();
        this.size = set.space().size() * set.space().size();
        this.anderson = new AndersonAcceleration(size);
        this.lagrangian = new double[size];
        this.realValues = new double[size];
        this.shadowValues = new double[size];
    }

    /** Returns a deterministic policy that ignores the shadow, with each state's likeliest action. */
    public ShadowPolicy ignoringShadow(Policy policy) {
        Space space = set.space();
        int[] choice = new int[size];
        Arrays.setAll(
                choice,
                at -> IntStream.range(space.from(at % space.size()), space.to(at % space.size()))
                        .reduce((a, b) -> policy.of(b) > policy.of(a) ? b : a)
                        .orElse(-1));
        return new ShadowPolicy(shadow, nominal.start().estimate(), choice);
    }

    /**
     * Returns the robust optimum of the Lagrangian, divided by 1 + λ so that its values stay in the range of returns.
     */
    public ShadowPolicy maximise(double lambda, double tolerance) {
        int[] choice = new int[size];
        Arrays.fill(choice, -1);
        converge(
                new ProductSweep(set, nominal, lambda / (1 + lambda), shadowAlone),
                lagrangian,
                choice,
                true,
                tolerance);
        return new ShadowPolicy(shadow, nominal.start().estimate(), choice);
    }

    /** Returns a witness for the policy's worst-case value, on the real state's reward alone. */
    public double[] lowerBound(ShadowPolicy policy, double tolerance) {
        ProductSweep sweep = new ProductSweep(set, nominal, 1, shadowAlone);
        double[] backups = converge(sweep, realValues, policy.choice(), false, tolerance);
        int states = set.space().size();
        double magnitude = Vectors.magnitude(realValues);
        double slack = SolverPrecision.of(set, solver.tolerance()).slack(magnitude)
                + SHADOW_ROUNDINGS * states * Math.ulp(1.0) * magnitude;
        double deficit = Math.max(0, Vectors.excess(realValues, backups));
        double shift = (deficit + slack) / (1 - set.discount());
        double[] witness = new double[size];
        Arrays.setAll(
                witness,
                at -> set.space().acts(at % states)
                        ? Math.max(set.returns().min(), realValues[at] - shift)
                        : backups[at]);
        return witness;
    }

    /** Returns the shadow's return when both states follow the estimated dynamics. */
    public double shadowReturn(ShadowPolicy policy, double tolerance) {
        return nominalReturn(policy, 0, shadowValues, tolerance);
    }

    /** Returns the real state's return when both states follow the estimated dynamics. */
    public double realReturn(ShadowPolicy policy, double tolerance) {
        return nominalReturn(policy, 1, realValues.clone(), tolerance);
    }

    /** Returns about how many entries all solves so far have read. */
    public long work() {
        return sweeps
                * set.space().size()
                * (set.rows().estimate().successor().length
                        + ENTRIES_PER_BACKUP * set.space().pairs());
    }

    private double nominalReturn(ShadowPolicy policy, double realShare, double[] values, double tolerance) {
        double[] backups = converge(
                new ProductSweep(nominal, nominal, realShare, shadowAlone), values, policy.choice(), false, tolerance);
        return Solver.atStart(nominal, Side.LOWER, policy.atStart(backups));
    }

    /** Improves the values in place, and returns their backups. */
    private double[] converge(ProductSweep sweep, double[] values, int[] choice, boolean greedy, double tolerance) {
        BiConsumer<double[], double[]> step = (in, out) -> {
            solver.count();
            sweeps += greedy ? 2 : 1;
            sweep.run(in, out, choice, greedy);
        };
        double goal = SolverPrecision.of(set, tolerance).goal(set.returns().magnitude());
        anderson.converge(step, values, goal, MOST_SWEEPS);
        double[] backups = new double[size];
        step.accept(values, backups);
        return backups;
    }
}
