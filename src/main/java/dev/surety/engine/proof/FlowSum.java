package dev.surety.engine.proof;

import static dev.surety.engine.proof.FlowBox.GAIN;
import static dev.surety.engine.proof.FlowBox.VALUE;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.uncertainty.Moves;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;

/**
 * One weighted sum over the rows, and the bounds that follow from it if the box holds the true values.
 *
 * <p>A row with the weights m, k and the guesses c, e has {@code ξ = m·(r + γV(y) - c) + k·(γD(y) - e)}, whose mean is
 * {@code m·(Q - c) + k·(G - e)}. As in {@link DriftProofBound}, {@code Π (1 + λξ)·exp(-λ·mean)} is a supermartingale at the true
 * values. It is taken to stop at a row that could make a factor negative, and a λ counts only if the box shows that it never did.
 * With {@code g(z) = z - ln(1 + z)}, it stays under the goal only if
 *
 * <pre>Σ (m·Q + k·G) > Σ m·r + γ·Σ (m·V(y) + k·D(y)) - (Σ g(λξ) + ln goal)/λ</pre>
 *
 * <p>The terms of one successor are concave in its V and D, so their least is at a corner of its box. OTHER is many states, with
 * values of their own. But a factor only falls with ξ, so its rows whose weights have the same signs share their worst corner.
 */
final class FlowSum {

    private static final int CORNERS = 4;

    private final Comparison comparison;
    private final FlowBox box;
    private final Int2ObjectMap<Successor> successors = new Int2ObjectOpenHashMap<>();

    // The next three are for the sum and for its negative. The lowest ξ is that of any outcome that a row could have
    // had.
    private final double[] sure = new double[2];
    private final double[] lowestPossible = new double[2];
    private double size = 1;

    private static final class Successor {
        private final double[] flow = new double[2];
        private final double[] squares = new double[CORNERS];
        private final double[][] cubes = new double[2][CORNERS];
        private final double[] deepest = new double[2];
    }

    FlowSum(Comparison comparison, FlowBox box) {
        this.comparison = comparison;
        this.box = box;
    }

    /** Adds one batch's rows of a pair, and returns their number. */
    double add(Moves batch, int pair, double m, double k, double[][] guesses) {
        double rows = 0;
        double discount = comparison.discount(pair);
        double guess = m * guesses[VALUE][pair] + k * guesses[GAIN][pair];
        for (int i = batch.from(pair); i < batch.from(pair + 1) && (m != 0 || k != 0); i++) {
            Moves.Cell cell = batch.cell(i);
            int signs = cell.next() == comparison.problem().other() ? (m < 0 ? 1 : 0) + (k < 0 ? 2 : 0) : 0;
            Successor next = successors.computeIfAbsent(cell.next() + signs, key -> new Successor());
            next.flow[VALUE] += cell.rows() * discount * m;
            next.flow[GAIN] += cell.rows() * discount * k;
            for (int corner = 0; corner < CORNERS; corner++) {
                double rest = discount * at(cell.next(), corner, m, k) - guess;
                double mean = m * cell.mean() + rest;
                double squares = cell.rows() * mean * mean + m * m * cell.squares();
                next.squares[corner] += squares;
                for (int side = 0, sign = 1; side < 2; side++, sign = -1) {
                    double fall = Math.max(0, -sign * (rest + m * (sign * m < 0 ? cell.max() : cell.min())));
                    next.cubes[side][corner] += fall * squares;
                    next.deepest[side] = Math.max(next.deepest[side], fall);
                }
            }
            rows += cell.rows();
            sure[0] += cell.rows() * m * cell.mean();
            sure[1] -= cell.rows() * m * cell.mean();
        }
        for (int side = 0, sign = 1; side < 2 && rows > 0; side++, sign = -1) {
            double least = box.outcomes(VALUE, pair).leastTimes(sign * m)
                    + box.outcomes(GAIN, pair).leastTimes(sign * k);
            lowestPossible[side] = Math.min(lowestPossible[side], least - sign * guess);
        }
        size += rows * (Math.abs(m) + Math.abs(k));
        return rows;
    }

    /** Adds a multiple of a state's V or D to both sides of the inequality. */
    void addState(int layer, int state, double times) {
        successors.computeIfAbsent(state, key -> new Successor()).flow[layer] += times;
    }

    double entered(int layer, int state) {
        Successor next = successors.get(state);
        return next == null ? 0 : next.flow[layer];
    }

    /** Adds a multiple of a pair's Q or G to both sides of the inequality. */
    void addPair(int layer, int pair, double times) {
        sure[0] += box.pairs[layer][pair].leastTimes(times);
        sure[1] += box.pairs[layer][pair].leastTimes(-times);
    }

    /** Bounds the inequality's left side, from below or from above. */
    double bound(Side side, double[] stakes, double[] weights, double goal) {
        int own = side == Side.LOWER ? 0 : 1;
        double[] levels = new double[stakes.length];
        Arrays.setAll(levels, i -> stakes[i] * lowestPossible[own] > -1 ? sure[own] : Double.NaN);
        successors.forEach((state, next) -> {
            double[] linear = new double[CORNERS];
            Arrays.setAll(linear, corner -> side.sign() * at(state, corner, next.flow[VALUE], next.flow[GAIN]));
            for (int i = 0; i < stakes.length; i++) {
                // For z ≥ -b, the series of g shows that it is at most z²/2, and below 0 this times |z|³ more.
                double b = stakes[i] * next.deepest[own];
                double skew = b < 1 ? 1 / 3.0 + b / (4 * (1 - b)) : Double.NaN;
                double least = Double.POSITIVE_INFINITY;
                for (int corner = 0; corner < CORNERS; corner++) {
                    double bent = next.squares[corner] / 2 + skew * stakes[i] * next.cubes[own][corner];
                    least = Math.min(least, linear[corner] - stakes[i] * bent);
                }
                levels[i] += least;
            }
        });
        double rounding = 1e-9 * size * comparison.problem().returnRange().magnitude();
        return side.sign() * (DriftProofBound.largestRefuted(stakes, levels, weights, goal) - rounding);
    }

    /** Returns {@code m·V + k·D} at a corner of a successor's box. */
    private double at(int successor, int corner, double m, double k) {
        int state = Math.min(successor, comparison.problem().other());
        Range value = box.states[VALUE][state];
        Range gain = box.states[GAIN][state];
        return m * (corner % 2 == 0 ? value.min() : value.max()) + k * (corner < 2 ? gain.min() : gain.max());
    }
}
