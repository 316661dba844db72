package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.proof.StepwisePlan;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.internal.question.Horizon;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * A plan's guess of the return from each row onward. No bound needs it to be good, but it reads only what was known
 * before the row's action.
 *
 * @param ofRows the guess before the action is known
 * @param ofActions what each action adds, by its name
 */
public record Guesses(double[] ofRows, Map<String, Double> ofActions) {
    /** Limits the work that a plan can ask for. */
    public static final int MOST_TERMS = 100;

    /**
     * Evaluates a plan's terms on every row of the log.
     *
     * @throws UnsoundPlanException if there are too many terms, or one lacks three coefficients or reads an unknown
     *     column
     */
    public static Guesses of(
            List<StepwisePlan.Term> terms, Map<String, Double> actions, Log log, Covariates known, Horizon horizon) {
        UnsoundPlanException.require(
                terms.size() <= MOST_TERMS
                        && terms.stream()
                                .allMatch(term -> term.coefficients().length == 3
                                        && (term.column() == null
                                                || known.columns().containsKey(term.column()))),
                "a guess may have " + MOST_TERMS
                        + " terms, each with three coefficients and a column that was known before the action");
        double[] left = sharesLeft(log, horizon);
        double[] guesses = new double[log.rows()];
        for (StepwisePlan.Term term : terms) {
            IntToDoubleFunction size = sizeOf(term, known);
            double[] c = term.coefficients();
            Arrays.setAll(
                    guesses,
                    row -> guesses[row] + size.applyAsDouble(row) * (c[0] + left[row] * (c[1] + left[row] * c[2])));
        }
        return new Guesses(guesses, actions);
    }

    /** Returns for each row the share of the horizon that is left. */
    public static double[] sharesLeft(Log log, Horizon horizon) {
        double[] left = new double[log.rows()];
        for (int row = 0, step = 0; row < left.length; row++, step++) {
            step = log.starts().get(row) ? 0 : step;
            left[row] = horizon.weightFrom(step) / horizon.weightFrom(0);
        }
        return left;
    }

    /** Returns a term's x on each row, from 0 to 1. */
    public static IntToDoubleFunction sizeOf(StepwisePlan.Term term, Covariates known) {
        if (term.column() == null) {
            return row -> 1;
        }
        IntFunction<Value> column = requireNonNull(known.columns().get(term.column()));
        String label = term.label();
        if (label != null) {
            return label.isEmpty()
                    ? row -> column.apply(row).isMissing() ? 1 : 0
                    : row -> label.equals(column.apply(row).text()) ? 1 : 0;
        }
        return row -> {
            double share = (column.apply(row).number() - term.low()) / (term.high() - term.low());
            return share > 0 ? Math.min(1, share) : 0;
        };
    }
}
