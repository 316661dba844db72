package dev.surety.internal.learn;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.proof.StepwisePlan.Term;
import dev.surety.internal.check.Covariates;
import dev.surety.internal.check.Guesses;
import dev.surety.internal.question.Horizon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * Fits a linear guess of the return from each row onward, under a policy that need not be the logger. It has no part in
 * any proof: a poor guess only leaves more noise.
 *
 * <p>Where the logger left the policy, the rest of the episode says little of that policy, and the guess stands in for it.
 * Those are the targets of V-trace (Espeholt and others 2018), and the ridge regression is repeated on them a few times.
 */
public final class ReturnModel {
    private static final int ROUNDS = 5;
    private static final int MOST_ROWS = 60_000;

    /** Each term needs about so many episodes, or it adds more noise than it removes. */
    private static final int EPISODES_PER_TERM = 60;

    private static final int MOST_TERMS = 60;

    /** Each coefficient is shrunk as if so many more rows had shown no effect. */
    private static final double SHRINKAGE = 30;

    private final Log log;
    private final Covariates known;
    private final Horizon horizon;
    private final double[] follows;

    /**
     * The fitted guess.
     *
     * @param actions what each action adds to it
     */
    public record Fit(List<Term> terms, Map<String, Double> actions) {}

    /**
     * Creates a model of one policy's return to go.
     *
     * @param ratio for each row, the policy's probability of its action over the logger's
     */
    public ReturnModel(Log log, Covariates known, Horizon horizon, IntToDoubleFunction ratio) {
        this.log = log;
        this.known = known;
        this.horizon = horizon;
        this.follows = IntStream.range(0, log.rows())
                .mapToDouble(row -> known.unknownRewards().get(row) ? 0 : Math.min(1, ratio.applyAsDouble(row)))
                .toArray();
    }

    public Fit fit() {
        int rows = log.rows() <= MOST_ROWS ? log.rows() : log.episodeEnd(MOST_ROWS);
        if (rows == 0) {
            return new Fit(List.of(), Map.of());
        }
        double[] left = Guesses.sharesLeft(log, horizon);
        double usual = Arrays.stream(log.reward()).average().orElse(0) * horizon.weightFrom(0);
        double[] guesses =
                IntStream.range(0, rows).mapToDouble(row -> usual * left[row]).toArray();
        double[] logged = returnsToGo(guesses, row -> 1);
        List<Term> terms = GuessTerms.of(
                known,
                IntStream.range(0, rows)
                        .mapToDouble(row -> logged[row] - guesses[row])
                        .toArray(),
                Math.min(MOST_TERMS, 2 + log.starts().get(0, rows).cardinality() / EPISODES_PER_TERM));
        Regression regression = new Regression(terms, left, rows);
        double[] coefficients = regression.solve(logged, guesses);
        for (int round = 1; round < ROUNDS; round++) {
            coefficients = regression.solve(returnsToGo(guesses, row -> follows[row]), guesses);
        }

        List<Term> fitted = new ArrayList<>(List.of(new Term(null, null, 0, 0, Arrays.copyOf(coefficients, 3))));
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            fitted.add(new Term(term.column(), term.label(), term.low(), term.high(), new double[] {
                coefficients[3 + 2 * i], coefficients[4 + 2 * i], 0
            }));
        }
        return new Fit(fitted, actionEffects(guesses));
    }

    /** Returns each row's return to go less its guess. It is 0 where the row's reward is unknown. */
    double[] surprises(Fit fit) {
        double[] guesses =
                Guesses.of(fit.terms(), Map.of(), log, known, horizon).ofRows();
        double[] surprise = returnsToGo(guesses, row -> follows[row]);
        Arrays.setAll(surprise, row -> surprise[row] - guesses[row]);
        return surprise;
    }

    /**
     * Returns each row's estimated return from that row onward.
     *
     * @param trust how far a row's own return is followed in place of its guess, when an earlier row looks ahead
     */
    private double[] returnsToGo(double[] guesses, IntToDoubleFunction trust) {
        double[] returns = new double[guesses.length];
        for (int row = guesses.length - 1; row >= 0; row--) {
            if (known.unknownRewards().get(row)) {
                returns[row] = guesses[row];
            } else if (log.next()[row] == Log.END) {
                returns[row] = log.reward()[row];
            } else if (row + 1 == guesses.length || log.starts().get(row + 1)) {
                returns[row] = log.reward()[row]
                        + guesses[row]
                                * (1 - 1 / horizon.weightFrom(row - log.starts().previousSetBit(row)));
            } else {
                returns[row] = log.reward()[row]
                        + horizon.discount()
                                * (guesses[row + 1]
                                        + trust.applyAsDouble(row + 1) * (returns[row + 1] - guesses[row + 1]));
            }
        }
        return returns;
    }

    private Map<String, Double> actionEffects(double[] guesses) {
        double[] returns = returnsToGo(guesses, row -> follows[row]);
        double[] sums = new double[log.space().actions().size()];
        double[] counts = new double[sums.length];
        for (int row = 0; row < guesses.length; row++) {
            sums[log.space().action()[log.pair()[row]]] += follows[row] * (returns[row] - guesses[row]);
            counts[log.space().action()[log.pair()[row]]] += follows[row];
        }
        Map<String, Double> effects = new TreeMap<>();
        IntStream.range(0, sums.length)
                .filter(action -> counts[action] > 0)
                .forEach(action ->
                        effects.put(log.space().actions().get(action), sums[action] / (counts[action] + SHRINKAGE)));
        return effects;
    }

    /** A ridge regression on 1, u and u², and on each term times 1 and u, where u is the share of the horizon that is left. */
    private final class Regression {
        private final float[][] sizes;
        private final double[] left;
        private final double[] point;
        private final DecompositionSolver solver;

        Regression(List<Term> terms, double[] left, int rows) {
            this.left = left;
            this.sizes = new float[terms.size()][rows];
            for (int i = 0; i < sizes.length; i++) {
                IntToDoubleFunction size = Guesses.sizeOf(terms.get(i), known);
                for (int row = 0; row < rows; row++) {
                    sizes[i][row] = (float) size.applyAsDouble(row);
                }
            }
            this.point = new double[3 + 2 * sizes.length];
            double[][] gram = new double[point.length][point.length];
            for (int row = 0; row < rows; row++) {
                moveTo(row);
                for (int i = 0; i < point.length; i++) {
                    for (int j = 0; point[i] != 0 && j < point.length; j++) {
                        gram[i][j] += follows[row] * point[i] * point[j];
                    }
                }
            }
            IntStream.range(0, point.length).forEach(i -> gram[i][i] += i < 3 ? 0.01 : SHRINKAGE);
            this.solver = new LUDecomposition(new Array2DRowRealMatrix(gram, false)).getSolver();
        }

        /** Returns the coefficients, and writes each row's fitted value. */
        double[] solve(double[] targets, double[] fitted) {
            double[] moments = new double[point.length];
            for (int row = 0; row < targets.length; row++) {
                moveTo(row);
                for (int i = 0; i < point.length; i++) {
                    moments[i] += follows[row] * point[i] * targets[row];
                }
            }
            RealVector coefficients = solver.solve(new ArrayRealVector(moments, false));
            for (int row = 0; row < targets.length; row++) {
                moveTo(row);
                fitted[row] = coefficients.dotProduct(new ArrayRealVector(point, false));
            }
            return coefficients.toArray();
        }

        private void moveTo(int row) {
            point[0] = 1;
            point[1] = left[row];
            point[2] = left[row] * left[row];
            for (int i = 0; i < sizes.length; i++) {
                point[3 + 2 * i] = sizes[i][row];
                point[4 + 2 * i] = sizes[i][row] * left[row];
            }
        }
    }
}
