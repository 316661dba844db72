package dev.surety.engine.solve;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values over one uncertainty set that methods and checks share. Each is solved when first asked for. */
public final class SetValues {

    private final UncertainMdp set;
    private final Policy baseline;
    private final Solver solver;
    private final Map<Side, double[]> baselineValues = new EnumMap<>(Side.class);
    private final Map<Side, Solution> optima = new EnumMap<>(Side.class);
    private @Nullable Regret regret;

    public SetValues(UncertainMdp set, Policy baseline, Solver solver) {
        this.set = set;
        this.baseline = baseline;
        this.solver = solver;
    }

    public UncertainMdp set() {
        return set;
    }

    public Policy baseline() {
        return baseline;
    }

    public Solver solver() {
        return solver;
    }

    /** Returns the baseline's worst-case or best-case values. */
    public double[] ofBaseline(Side side) {
        return baselineValues.computeIfAbsent(side, key -> solver.evaluate(set, baseline, key));
    }

    /** Returns the robust optimum, or the best-case one. */
    public Solution optimum(Side side) {
        return optima.computeIfAbsent(side, key -> solver.optimise(set, key, baseline));
    }

    public Regret regret() {
        if (regret == null) {
            regret = new Regret(
                    set,
                    baseline,
                    solver,
                    new AdvantageBound(
                            set, baseline, ofBaseline(Side.LOWER), ofBaseline(Side.UPPER), solver.tolerance()));
        }
        return regret;
    }
}
