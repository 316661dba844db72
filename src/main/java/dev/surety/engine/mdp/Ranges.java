package dev.surety.engine.mdp;

import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Settles the ranges of rewards and returns, and refuses declared ones that the data contradicts. */
final class Ranges {

    private static final Field RETURNS = Field.RETURN_RANGE;

    /** Covers the rounding of the discount, of 1 - γ and of the division. */
    private static final int ULPS = 4;

    /** A logged return may pass the range by this share of its size, as sums of decimals do. */
    private static final double RELATIVE_ROUNDING = 1e-12;

    private Ranges() {}

    static Range rewards(Declarations declared, Log log) {
        return rewards(declared, log.reward(), log.space(), row -> log.pair()[row]);
    }

    static Range rewards(Declarations declared, Model model) {
        return rewards(declared, model.reward(), model.space(), entry -> {
            int found = Arrays.binarySearch(model.transitions().first(), entry);
            return found >= 0 ? found : -found - 2;
        });
    }

    private static Range rewards(Declarations declared, double[] rewards, Space space, IntUnaryOperator pairOf) {
        Range range = declared.rewardRange();
        if (range == null) {
            return Range.of(rewards);
        }
        for (int i = 0; i < rewards.length; i++) {
            if (!range.contains(rewards[i])) {
                throw new Refusal(
                        Field.REWARD_RANGE,
                        "The reward %s of %s lies outside the declared range %s. Widen it, or cap the reward at upload, as in %s%s.",
                        Figures.full(rewards[i]),
                        space.describe(pairOf.applyAsInt(i)),
                        range,
                        Message.parameter(
                                "compute",
                                "capped:"
                                        + (rewards[i] > range.max()
                                                ? "least(reward, " + Figures.full(range.max()) + ")"
                                                : "greatest(reward, " + Figures.full(range.min()) + ")")),
                        new Message.UploadParameter("reward", "capped", true));
            }
        }
        return range;
    }

    /**
     * Returns the range that holds every return.
     *
     * @param mayEnd whether the process can reach a terminal state, from which the return is 0
     */
    static Range returns(Declarations declared, Range rewards, boolean mayEnd) {
        Range given = declared.returnRange();
        if (given == null && declared.discount() == 1) {
            throw new Refusal(
                    RETURNS,
                    "Discount 1 leaves returns unbounded. Declare %s, or for a log give %s.",
                    RETURNS,
                    Field.HORIZON);
        }
        double min = -forever(-rewards.min(), declared.discount()) + 0.0;
        double max = forever(rewards.max(), declared.discount());
        if (mayEnd) {
            min = Math.min(min, 0);
            max = Math.max(max, 0);
        }
        if (given != null) {
            min = Math.max(min, given.min());
            max = Math.min(max, given.max());
            if (min > max) {
                throw new Refusal(RETURNS, "No return in %s is possible with rewards in %s.", given, rewards);
            }
        }
        return mayEnd ? new Range(min, max).including(0) : new Range(min, max);
    }

    /** Returns the return of a constant reward, rounded up. */
    private static double forever(double reward, double discount) {
        if (reward == 0 || discount == 0) {
            return reward;
        }
        double total = reward / (1 - discount);
        return Double.isFinite(total) ? total + ULPS * Math.ulp(total) : total;
    }

    /** Walks each episode backwards, keeping the returns that are still possible from each row onward. */
    static void requireConsistent(Declarations declared, Range returns, Log log) {
        if (declared.returnRange() == null) {
            return;
        }
        int[] state = log.space().stateOfPairs();
        Range onward = returns;
        for (int row = log.rows() - 1; row >= 0; row--) {
            boolean goesOn = log.isOrdered()
                    && row + 1 < log.rows()
                    && !log.starts().get(row + 1)
                    && log.next()[row] == state[log.pair()[row + 1]];
            Range tail = log.next()[row] == Log.END ? new Range(0, 0) : goesOn ? onward : returns;
            onward = step(log.reward()[row], declared.discount(), tail, returns, log.space(), log.pair()[row]);
        }
    }

    static void requireConsistent(Declarations declared, Range returns, Model model) {
        if (declared.returnRange() == null) {
            return;
        }
        Transitions rows = model.transitions();
        for (int pair = 0; pair < rows.rows(); pair++) {
            for (int i = rows.from(pair); i < rows.to(pair); i++) {
                if (rows.probability()[i] > 0) {
                    Range tail = model.space().acts(rows.successor()[i]) ? returns : new Range(0, 0);
                    step(model.reward()[i], declared.discount(), tail, returns, model.space(), pair);
                }
            }
        }
    }

    private static Range step(double reward, double discount, Range tail, Range returns, Space space, int pair) {
        double min = reward + discount * tail.min();
        double max = reward + discount * tail.max();
        double rounding = RELATIVE_ROUNDING * returns.magnitude();
        if (min > returns.max() + rounding || max < returns.min() - rounding) {
            String found = min > returns.max() ? "at least " + Figures.full(min) : "at most " + Figures.full(max);
            throw new Refusal(
                    RETURNS,
                    "The data shows a return of %s from %s, outside the declared range %s. Widen it.",
                    found,
                    space.describe(pair),
                    returns);
        }
        return new Range(returns.clip(min), returns.clip(max));
    }
}
