package dev.surety.engine.solve;

import dev.surety.engine.mdp.Side;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.UncertainRows;
import org.jspecify.annotations.Nullable;

/** The worst-case backup of one row at a time, on signed values. It allocates nothing, and serves one thread. */
final class BellmanBackup {

    private final UncertainRows rows;
    private final int[] first;
    private final int[] successor;
    private final double[] probability;
    private final double[] pairReward;
    private final double @Nullable [] entryReward;
    private final double unlistedReward;
    private final double sign;
    private final double discount;
    private final double[] outcomes;
    private final double[] weights;
    private final L1Ball l1;
    private final DivergenceBall divergence = new DivergenceBall();

    private int row;
    private double least;
    private int leastState;

    /**
     * Prepares backups on one side of an uncertainty set.
     *
     * @param capacity the length of the longest row
     */
    BellmanBackup(UncertainRows rows, Rewards rewards, double discount, Side side, int capacity) {
        this.rows = rows;
        this.first = rows.estimate().first();
        this.successor = rows.estimate().successor();
        this.probability = rows.estimate().probability();
        this.pairReward = side == Side.LOWER ? rewards.low() : rewards.high();
        this.entryReward = rewards.perEntry();
        this.unlistedReward = side.signed(rewards.range()).min();
        this.sign = side.sign();
        this.discount = discount;
        this.outcomes = new double[capacity];
        this.weights = new double[capacity];
        this.l1 = new L1Ball(capacity);
    }

    static BellmanBackup of(UncertainMdp mdp, Side side, int capacity) {
        return new BellmanBackup(mdp.rows(), mdp.rewards(), mdp.discount(), side, capacity);
    }

    /** Returns how many of the worst states an {@link WorstStateIndex} needs. */
    static int depth(UncertainMdp mdp, int capacity) {
        return mdp.rewards().perEntry() != null && mdp.rows().support() == Support.ANY_STATE ? capacity + 1 : 1;
    }

    double of(int pair, WorstStateIndex index) {
        row = pair;
        double[] values = index.values();
        int from = first[pair];
        int size = first[pair + 1] - from;
        for (int i = 0; i < size; i++) {
            outcomes[i] = discount * values[successor[from + i]];
        }
        if (entryReward != null) {
            for (int i = 0; i < size; i++) {
                outcomes[i] += sign * entryReward[from + i];
            }
        }
        double mean = 0;
        if (isExact()) {
            for (int i = 0; i < size; i++) {
                mean += probability[from + i] * outcomes[i];
            }
        } else {
            findLeast(index, from, size);
            mean = size == 0 ? least : ball().minimise(outcomes, probability, from, size, least, rows.radius()[pair]);
        }
        return sign * pairReward[pair] + mean;
    }

    /** Appends nature's choice in the last backup, times a share, to a state's row of the chain. */
    void record(FixedChoiceMap chain, int state, double share) {
        int from = first[row];
        int size = first[row + 1] - from;
        double factor = share * discount;
        if (isExact()) {
            chain.append(state, successor, from, probability, from, size, factor);
        } else {
            double rest = size == 0 ? 1 : ball().distribute(outcomes, probability, from, size, weights);
            chain.append(state, successor, from, weights, 0, size, factor);
            chain.append(state, leastState, factor * rest);
        }
    }

    private boolean isExact() {
        return rows.radius()[row] == 0 && first[row] < first[row + 1];
    }

    private Ball ball() {
        return rows.divergence()[row] ? divergence : l1;
    }

    private void findLeast(WorstStateIndex index, int from, int size) {
        boolean open = rows.isOpen(row);
        if (open && entryReward == null) {
            leastState = index.worst()[0];
            least = discount * index.values()[leastState];
            return;
        }
        int at = 0;
        for (int i = 1; i < size; i++) {
            at = outcomes[i] < outcomes[at] ? i : at;
        }
        least = outcomes[at];
        leastState = successor[from + at];
        if (open) {
            for (int state : index.worst()) {
                double unlisted = unlistedReward + discount * index.values()[state];
                if (unlisted >= least) {
                    return;
                }
                if (!rows.estimate().lists(row, state)) {
                    least = unlisted;
                    leastState = state;
                    return;
                }
            }
        }
    }
}
