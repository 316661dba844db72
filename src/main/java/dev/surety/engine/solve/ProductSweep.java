package dev.surety.engine.solve;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The robust Bellman operator on pairs of a real and a shadow state, paying a mix of their rewards. The product matrix is
 * never built: the shadow's successor is averaged out first, and nature then picks the real one.
 */
final class ProductSweep {

    private final UncertainMdp real;
    private final UncertainMdp shadow;
    private final Space space;
    private final double shadowShare;
    private final double[] shadowReward;
    private final double[] shadowAlone;
    private final int capacity;
    private final ParallelBlocks blocks;
    private final int[] stateOf;
    private final int[][] pairsOf;

    /**
     * Prepares sweeps over pairs of a real and a shadow state.
     *
     * @param shadowAlone what each shadow state is still worth once the real episode is over
     */
    ProductSweep(UncertainMdp real, UncertainMdp shadow, double realShare, double[] shadowAlone) {
        this.real = real.paying(real.rewards().times(realShare), real.returns(), real.outside());
        this.shadow = shadow;
        this.space = real.space();
        this.shadowShare = 1 - realShare;
        this.shadowReward = shadow.rewards().means(shadow.rows().estimate());
        this.shadowAlone = shadowAlone;
        this.capacity = real.rows().estimate().longestRow();
        this.blocks = new ParallelBlocks(
                space.size(), (long) space.size() * real.rows().estimate().successor().length);
        this.stateOf = space.stateOfPairs();
        this.pairsOf = new int[space.actions().size()][];
        Arrays.setAll(
                pairsOf,
                a -> IntStream.range(0, space.pairs())
                        .filter(p -> space.action()[p] == a)
                        .toArray());
    }

    /**
     * Backs up every pair of states once.
     *
     * @param greedy whether to write the best pairs into the choices, or to follow them
     */
    void run(double[] values, double[] out, int[] choice, boolean greedy) {
        int states = space.size();
        blocks.run((block, from, to) -> {
            BellmanBackup backup = BellmanBackup.of(real, Side.LOWER, capacity);
            double[] onward = new double[states];
            for (int y = from; y < to; y++) {
                int base = ShadowPolicy.index(states, 0, y);
                Arrays.fill(out, base, base + states, Double.NEGATIVE_INFINITY);
                for (int action = 0; action < pairsOf.length; action++) {
                    double paid = shadowShare * shadowStep(y, action, values, onward);
                    WorstStateIndex worst = WorstStateIndex.of(onward, BellmanBackup.depth(real, capacity));
                    for (int pair : pairsOf[action]) {
                        int at = base + stateOf[pair];
                        double value = greedy || choice[at] == pair ? paid + backup.of(pair, worst) : out[at];
                        if (value > out[at]) {
                            out[at] = value;
                            choice[at] = pair;
                        }
                    }
                }
                for (int x = 0; x < states; x++) {
                    out[base + x] = space.acts(x)
                            ? real.returns().clip(out[base + x])
                            : (1 - shadowShare) * real.fixedValue(x, Side.LOWER) + shadowShare * shadowAlone[y];
                }
            }
        });
    }

    /** Writes each real state's mean value after the shadow's step, and returns the shadow's reward. */
    private double shadowStep(int state, int action, double[] values, double[] onward) {
        int states = space.size();
        int pair = space.pair(state, action);
        if (pair == Labels.ABSENT) {
            System.arraycopy(values, ShadowPolicy.index(states, 0, state), onward, 0, states);
            return space.acts(state) ? shadow.rewards().range().min() : (1 - shadow.discount()) * shadowAlone[state];
        }
        Transitions rows = shadow.rows().estimate();
        Arrays.fill(onward, 0);
        for (int i = rows.from(pair); i < rows.to(pair); i++) {
            int base = ShadowPolicy.index(states, 0, rows.successor()[i]);
            double probability = rows.probability()[i];
            for (int x = 0; x < states; x++) {
                onward[x] += probability * values[base + x];
            }
        }
        return shadowReward[pair];
    }
}
