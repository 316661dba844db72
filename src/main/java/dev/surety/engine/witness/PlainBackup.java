package dev.surety.engine.witness;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.UncertainRows;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Computes robust Bellman backups of one value vector: a pair's reward plus its discounted next value, at the worst or
 * the best in the uncertainty set. It is written for reading, and rounding always counts against the bound.
 */
final class PlainBackup {

    /** The operations of a backup beyond one for each entry. */
    private static final int FURTHER_TERMS = 16;

    // The ulps that each term may err by. The logarithms here stay below 33, and scale their error.
    private static final int PLAIN_ULPS = 2;
    private static final int LOGARITHM_ULPS = 64;

    private final UncertainRows rows;
    private final Rewards rewards;
    private final double discount;
    private final Side side;
    private final double[] values;
    private final int[] worstFirst;
    private final double size;

    private PlainBackup(UncertainRows rows, Rewards rewards, double discount, Side side, double[] unsigned) {
        this.rows = rows;
        this.rewards = rewards;
        this.discount = discount;
        this.side = side;
        this.values = side.signed(unsigned);
        this.worstFirst = IntStream.range(0, values.length).toArray();
        DoubleArrays.radixSortIndirect(worstFirst, values, false);
        this.size = Range.of(values).magnitude() + rewards.range().magnitude();
    }

    static PlainBackup of(UncertainMdp mdp, Side side, double[] values) {
        return new PlainBackup(mdp.rows(), mdp.rewards(), mdp.discount(), side, values);
    }

    /** Bounds the mean of the values over the initial distribution's set. */
    static double atStart(UncertainMdp mdp, Side side, double[] values) {
        double bound = new PlainBackup(mdp.start(), Rewards.known(new double[1]), 1, side, values).of(0);
        return Range.of(values).clip(bound);
    }

    /** Bounds the pair's reward plus its discounted next value, over the whole set. */
    double of(int pair) {
        return side.sign() * (signed(pair) - rounding(pair));
    }

    /** Returns a cheap bound above any backup of the pair: the best reward, and then the best state. */
    double ceiling(int pair) {
        double best =
                Math.max(side.sign() * values[worstFirst[0]], side.sign() * values[worstFirst[values.length - 1]]);
        return rewards.high()[pair]
                + (rewards.perEntry() == null ? 0 : rewards.range().max())
                + discount * best
                + rounding(pair);
    }

    /**
     * Returns the allowance for rounding in a pair's backup. A sum of k terms errs by at most k·ulp/2 of their size.
     */
    double rounding(int pair) {
        return (rows.estimate().size(pair) + FURTHER_TERMS)
                * Math.ulp(1.0)
                * size
                * (rows.divergence()[pair] ? LOGARITHM_ULPS : PLAIN_ULPS);
    }

    /** Bounds the mean of a state's backups under a policy. */
    double under(Policy policy, int state) {
        double sum = 0;
        for (int pair = policy.space().from(state); pair < policy.space().to(state); pair++) {
            if (policy.of(pair) > 0) {
                sum += policy.of(pair) * of(pair) - side.sign() * PLAIN_ULPS * Math.ulp(1.0) * size;
            }
        }
        return sum;
    }

    private double signed(int pair) {
        Transitions estimate = rows.estimate();
        double[] perEntry = rewards.perEntry();
        int from = estimate.from(pair);
        double[] p = Arrays.copyOfRange(estimate.probability(), from, estimate.to(pair));
        double[] z = new double[p.length];
        double least = rows.isOpen(pair) ? worstUnlisted(pair) : Double.POSITIVE_INFINITY;
        for (int i = 0; i < p.length; i++) {
            double reward = perEntry == null ? 0 : side.sign() * perEntry[from + i];
            z[i] = reward + discount * values[estimate.successor()[from + i]];
            least = Math.min(least, z[i]);
        }
        double radius = rows.radius()[pair];
        double mean = p.length == 0
                ? least
                : rows.divergence()[pair]
                        ? PlainBall.divergence(p, z, least, radius)
                        : PlainBall.l1(p, z, least, radius);
        return side.sign() * rewards.of(pair, side) + mean;
    }

    private double worstUnlisted(int pair) {
        double reward =
                rewards.perEntry() == null ? 0 : side.signed(rewards.range()).min();
        for (int state : worstFirst) {
            if (!rows.estimate().lists(pair, state)) {
                return reward + discount * values[state];
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}
