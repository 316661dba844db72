package dev.surety.engine.method;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import java.util.function.DoubleSupplier;

/**
 * All that a method may see.
 *
 * @param values solved over the estimate's set
 * @param bar the return that a candidate's worst case must exceed to be accepted
 */
public record Training(Estimate estimate, SetValues values, Tuning tuning, double risk, DoubleSupplier bar) {

    public Policy baseline() {
        return values.baseline();
    }

    public Solver solver() {
        return values.solver();
    }
}
