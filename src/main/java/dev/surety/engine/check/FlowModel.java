package dev.surety.engine.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.Moves;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.Arrays;

/** The frequencies of the moves so far, and the values that follow. It uses only plain arithmetic, so it is the same on every machine. */
final class FlowModel {

    static final int VALUE = 0;
    static final int GAIN = 1;

    /** Keeps flows finite where a policy loops for ever. */
    private static final double LARGEST_DISCOUNT = 0.998;

    /** Sweeps stop at this share of what they sum to, or at a limit on their work. */
    private static final double TOLERANCE = 1e-4;

    private static final int MOST_SWEEPS = 400;
    private static final int FEWEST_SWEEPS = 12;
    private static final double WORK = 6e6;

    final Comparison comparison;
    final double[] visits;

    /** Q and G, and the variances of the outcomes that they are the means of. */
    final double[][] values;

    final double[][] variances;

    private final Long2DoubleOpenHashMap counts = new Long2DoubleOpenHashMap();
    private final Long2DoubleOpenHashMap paid = new Long2DoubleOpenHashMap();
    private final double[] squares;
    private final double[][] stateValues;
    private final int[] stateOf;
    private Transitions rows = new Transitions(new int[1], new int[0], new double[0]);
    private double[] rewards = new double[0];

    FlowModel(Comparison comparison) {
        this.comparison = comparison;
        this.visits = new double[comparison.start() + 1];
        this.squares = new double[visits.length];
        this.values = new double[2][visits.length];
        this.variances = new double[2][visits.length];
        this.stateValues = new double[2][comparison.space().size()];
        this.stateOf = comparison.space().stateOfPairs();
    }

    void add(Moves batch) {
        for (int pair = 0; pair < visits.length; pair++) {
            for (int i = batch.from(pair); i < batch.from(pair + 1); i++) {
                Moves.Cell cell = batch.cell(i);
                long key = Space.key(pair, cell.next());
                double before = counts.addTo(key, cell.rows());
                double shift = cell.mean() - paid.addTo(key, cell.rows() * cell.mean()) / Math.max(1, before);
                squares[pair] += cell.squares() + shift * shift * before * cell.rows() / (before + cell.rows());
                visits[pair] += cell.rows();
            }
        }
        long[] keys = counts.keySet().toLongArray();
        Arrays.sort(keys);
        rows = new Transitions(new int[visits.length + 1], new int[keys.length], new double[keys.length]);
        rewards = new double[keys.length];
        for (int i = 0; i < keys.length; i++) {
            int pair = (int) (keys[i] >>> 32);
            rows.first()[pair + 1]++;
            rows.successor()[i] = (int) keys[i];
            rows.probability()[i] = counts.get(keys[i]) / visits[pair];
            rewards[i] = paid.get(keys[i]) / counts.get(keys[i]);
        }
        Arrays.parallelPrefix(rows.first(), Integer::sum);
        evaluate();
    }

    int transitions() {
        return rows.successor().length;
    }

    double moves(int pair, int next) {
        return counts.get(Space.key(pair, next));
    }

    double gain() {
        Transitions initial = comparison.problem().initial();
        return initial == null ? values[GAIN][comparison.start()] : initial.mean(0, stateValues[GAIN]);
    }

    double stateValue(int layer, int state) {
        return stateValues[layer][state];
    }

    /** Returns what a unit of a state's V or D asks of one of its pairs' Q or G. */
    double demand(int layer, int pair, double[][] entering) {
        if (pair == comparison.start()) {
            return 0;
        }
        double gain = entering[GAIN][stateOf[pair]];
        return layer == GAIN
                ? comparison.candidate().of(pair) * gain
                : comparison.baseline().of(pair) * entering[VALUE][stateOf[pair]] + comparison.change(pair) * gain;
    }

    /**
     * Finds the flows that meet each pair's need, and the needs that they cause in turn.
     *
     * @param limit the most that each pair can carry
     * @param flows a first guess, which is replaced
     * @return what each pair was asked to carry
     */
    double[][] route(double[][] need, double[][] limit, double[][] flows) {
        double[][] entering = new double[2][comparison.space().size()];
        double[][] asked = new double[2][visits.length];
        for (int layer = GAIN; layer >= VALUE; layer--) {
            for (int pair = 0; pair < visits.length; pair++) {
                send(pair, flows[layer][pair], entering[layer]);
            }
            double change = 1;
            double total = 0;
            for (int sweep = 0; sweep < sweeps() && change > TOLERANCE * total; sweep++) {
                change = 0;
                total = 0;
                // The start comes first.
                for (int i = 0; i < visits.length; i++) {
                    int pair = i == 0 ? visits.length - 1 : i - 1;
                    asked[layer][pair] = need[layer][pair] + demand(layer, pair, entering);
                    double flow = Math.max(-limit[layer][pair], Math.min(limit[layer][pair], asked[layer][pair]));
                    send(pair, flow - flows[layer][pair], entering[layer]);
                    change += Math.abs(flow - flows[layer][pair]);
                    total += Math.abs(flow);
                    flows[layer][pair] = flow;
                }
            }
        }
        return asked;
    }

    private void send(int pair, double flow, double[] entering) {
        double onward = flow * (pair == comparison.start() ? 1 : Math.min(LARGEST_DISCOUNT, comparison.discount(pair)));
        for (int i = rows.from(pair); onward != 0 && i < rows.to(pair); i++) {
            entering[rows.successor()[i]] += onward * rows.probability()[i];
        }
    }

    private int sweeps() {
        return (int) Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, WORK / (1 + transitions() + visits.length)));
    }

    /** Goes on from the last batch's values. What has no rows is taken to be like the average row. */
    private void evaluate() {
        Space space = comparison.space();
        Range returns = comparison.problem().returnRange();
        int[] acting = space.actingStates().toArray();
        double change = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < sweeps() && change > TOLERANCE * TOLERANCE * 100 * returns.width(); sweep++) {
            double usual = average(values[VALUE]);
            stateValues[VALUE][comparison.problem().other()] = usual;
            change = 0;
            for (int x : acting) {
                double gain = 0;
                for (int pair = space.from(x); pair < space.to(x); pair++) {
                    backUp(pair, usual);
                    gain += comparison.candidate().of(pair) * values[GAIN][pair]
                            + comparison.change(pair) * values[VALUE][pair];
                }
                double value = returns.clip(comparison.baseline().mean(x, values[VALUE]));
                gain = new Range(-returns.width(), returns.width()).clip(gain);
                change = Math.max(
                        change, Math.abs(value - stateValues[VALUE][x]) + Math.abs(gain - stateValues[GAIN][x]));
                stateValues[VALUE][x] = value;
                stateValues[GAIN][x] = gain;
            }
        }
        backUp(comparison.start(), 0);
        spread();
    }

    private void backUp(int pair, double usual) {
        double value = visits[pair] == 0 ? usual : 0;
        double gain = 0;
        double discount = comparison.discount(pair);
        for (int i = rows.from(pair); i < rows.to(pair); i++) {
            value += rows.probability()[i] * (rewards[i] + discount * stateValues[VALUE][rows.successor()[i]]);
            gain += rows.probability()[i] * discount * stateValues[GAIN][rows.successor()[i]];
        }
        values[VALUE][pair] = comparison.problem().returnRange().clip(value);
        values[GAIN][pair] = gain;
    }

    /** Estimates each pair's variances. Each pair counts one more row with the variance of all. */
    private void spread() {
        for (int layer = VALUE; layer <= GAIN; layer++) {
            double[] own = variances[layer];
            for (int pair = 0; pair < visits.length; pair++) {
                own[pair] = layer == VALUE ? squares[pair] / Math.max(1, visits[pair]) : 0;
                for (int i = rows.from(pair); i < rows.to(pair); i++) {
                    double outcome = (layer == VALUE ? rewards[i] : 0)
                            + comparison.discount(pair) * stateValues[layer][rows.successor()[i]];
                    own[pair] +=
                            rows.probability()[i] * (outcome - values[layer][pair]) * (outcome - values[layer][pair]);
                }
            }
            double usual = average(own);
            Arrays.setAll(own, pair -> (visits[pair] * own[pair] + 2 * usual) / (visits[pair] + 1));
        }
    }

    /** Returns the average of a figure of each pair over the rows, without the starts. */
    private double average(double[] perPair) {
        double sum = 0;
        double all = 0;
        for (int pair = 0; pair < comparison.start(); pair++) {
            sum += visits[pair] * perPair[pair];
            all += visits[pair];
        }
        return sum / Math.max(1, all);
    }
}
