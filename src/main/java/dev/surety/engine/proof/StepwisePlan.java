package dev.surety.engine.proof;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a planner chose for STEPWISE. The guess of the return to go is stored whole, so evidence names no fitter.
 *
 * @param betting the floor and the bets, which are those of PAIRED
 * @param terms their sum guesses the return from a row onward
 * @param actions what each action adds to that guess
 */
public record StepwisePlan(PairedPlan betting, List<Term> terms, Map<String, Double> actions) {

    /**
     * One term of the guess. It is {@code x·(a + b·u + c·u²)}, where u is the share of the horizon that is left. x is 1
     * without a column. With a label, x is whether the column holds it. Otherwise x rises from 0 at low to 1 at high.
     *
     * @param label empty for a gap
     * @param coefficients a, b and c
     */
    public record Term(
            @Nullable String column, @Nullable String label, double low, double high, double[] coefficients) {}
}
