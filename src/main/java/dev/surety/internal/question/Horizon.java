package dev.surety.internal.question;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Range;
import dev.surety.internal.canonical.LoadedLog;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far a question looks ahead. With a horizon H, an episode's return is the sum of its first H rewards, so later rows
 * are dropped and an episode that has H rows has ended.
 */
public final class Horizon {
    private final @Nullable Integer steps;
    private final double discount;

    /** This array gives, for each step up to the horizon, the sum of the discounts from that step onward. */
    private final double[] weights;

    /**
     * Creates a horizon, and sums its discounts.
     *
     * @param steps null to look ahead for ever, which needs a discount below 1
     */
    public Horizon(@Nullable Integer steps, double discount) {
        this.steps = steps;
        this.discount = discount;
        this.weights = new double[steps == null ? 0 : steps + 1];
        for (int step = weights.length - 2; step >= 0; step--) {
            weights[step] = 1 + discount * weights[step + 1];
        }
    }

    public double discount() {
        return discount;
    }

    /** Returns c, such that the return from a step onward lies in c times the range of rewards, once that range holds 0. */
    public double weightFrom(int step) {
        return steps == null ? 1 / (1 - discount) : weights[step];
    }

    /** Returns the range of the return from any step onward, rounded outward. */
    Range returns(Range rewards) {
        Range possible = rewards.including(0);
        // Without a discount the weights are whole numbers. With one, each step adds a rounding error.
        double weight = weightFrom(0) * (discount == 0 || discount == 1 ? 1 : 1 + Math.ulp(1.0) * weights.length);
        return new Range(-timesUpward(weight, -possible.min()) + 0.0, timesUpward(weight, possible.max()));
    }

    private static double timesUpward(double a, double b) {
        return Math.fma(a, b, -(a * b)) > 0 ? Math.nextUp(a * b) : a * b;
    }

    /** Returns the log without its rows from that step on. */
    static LoadedLog cut(LoadedLog rows, int steps) {
        BitSet beyond = rows.log().rowsFromStep(steps);
        LoadedLog kept = beyond.isEmpty()
                ? rows
                : rows.only(IntStream.range(0, rows.log().rows())
                        .filter(row -> !beyond.get(row))
                        .toArray());
        Log log = kept.log();
        int[] next = log.next().clone();
        log.rowsFromStep(steps - 1).stream().forEach(row -> next[row] = Log.END);
        return kept.with(new Log(
                log.space(), log.pair(), next, log.reward(), log.starts(), log.time(), log.propensity(), log.count()));
    }
}
