package dev.surety.engine.scored;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.order.Question;
import java.util.Arrays;

/**
 * A control variate for single decisions: {@code Σ c(x,a)·(1[A = a] - μ(a|x))}, over the pairs whose probability μ is
 * known. Its mean is 0 whatever c is, so taking it off a draw keeps the draw's mean. With c as the draw's mean for each
 * action, it removes the noise that comes from the logger's choice alone.
 */
final class ActionControl {
    /**
     * A pair needs this many training rows for a control. With fewer, its mean would add more noise than it removes.
     */
    private static final int FEWEST_ROWS = 10;

    private final Log log;
    private final double[] ofPair;

    /**
     * Fits the control to the draws of the training rows.
     *
     * @param starts the training rows, which are not tested
     * @param values their draws
     * @param largest a state whose control could pass this gets none, since the floor must cover it
     */
    ActionControl(Question question, int[] starts, double[] values, double largest) {
        this.log = question.log();
        Space space = log.space();
        double[] rows = new double[space.pairs()];
        double[] sums = new double[space.pairs()];
        for (int i = 0; i < starts.length; i++) {
            rows[log.pair()[starts[i]]]++;
            sums[log.pair()[starts[i]]] += values[i];
        }
        this.ofPair = new double[space.pairs()];
        for (int x : space.actingStates().toArray()) {
            int from = space.from(x);
            int to = space.to(x);
            double usual = Arrays.stream(sums, from, to).sum()
                    / Math.max(1, Arrays.stream(rows, from, to).sum());
            double expected = 0;
            for (int pair = from; pair < to; pair++) {
                ofPair[pair] = rows[pair] < FEWEST_ROWS ? 0 : sums[pair] / rows[pair] - usual;
                expected += question.logger().table()[pair] * ofPair[pair];
            }
            for (int pair = from; pair < to; pair++) {
                ofPair[pair] -= expected;
            }
            if (!Arrays.stream(ofPair, from, to).allMatch(control -> control <= largest)) {
                Arrays.fill(ofPair, from, to, 0);
            }
        }
    }

    /** Returns the values of some rows with the control taken off. */
    double[] takenOff(int[] starts, double[] values) {
        double[] rest = new double[values.length];
        Arrays.setAll(rest, i -> values[i] - ofPair[log.pair()[starts[i]]]);
        return rest;
    }

    /** Returns the most that the control can take off a draw. */
    double deepest() {
        return Math.max(0, Arrays.stream(ofPair).max().orElse(0));
    }
}
