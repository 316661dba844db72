package dev.surety.engine.solve;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One application of the robust Bellman operator, for a fixed policy or for the best action, on signed values. */
final class BellmanSweep {

    private final UncertainMdp mdp;
    private final Space space;
    private final Side side;
    private final Range returns;
    private final @Nullable Policy policy;
    private final int capacity;
    private final ParallelBlocks blocks;
    private final BellmanBackup[] backups;
    private final FixedChoiceMap chain;
    private final int[] choice;

    /**
     * Lets a sweep skip actions that cannot be the best. No backup can grow by more than the discount times the largest growth of
     * a value, which {@link #rise} adds up over the sweeps. This holds a pair's last backup minus the rise at that time, so adding
     * the present rise gives a cap on its present backup.
     */
    private final double[] ceiling;

    private final double[] previous;
    private double rise;

    /**
     * Prepares sweeps over all states.
     *
     * @param policy the policy to evaluate, or null to take the best action
     */
    BellmanSweep(UncertainMdp mdp, Side side, @Nullable Policy policy) {
        this.mdp = mdp;
        this.space = mdp.space();
        this.side = side;
        this.returns = side.signed(mdp.returns());
        this.policy = policy;
        this.capacity = mdp.rows().estimate().longestRow();
        this.blocks = new ParallelBlocks(space.size(), mdp.rows().estimate().successor().length);
        this.backups = new BellmanBackup[2 * blocks.count()];
        Arrays.setAll(backups, i -> BellmanBackup.of(mdp, side, capacity));
        this.chain = new FixedChoiceMap(space.size(), this::entries);
        this.choice = new int[space.size()];
        Arrays.setAll(choice, x -> space.acts(x) ? space.from(x) : -1);
        this.ceiling = new double[policy == null ? space.pairs() : 0];
        // The backups of values of 0, so that even the first sweep skips actions.
        Rewards rewards = mdp.rewards();
        Arrays.setAll(
                ceiling,
                pair -> rewards.of(pair, side)
                        + (rewards.perEntry() == null ? 0 : rewards.range().max()));
        this.previous = new double[space.size()];
    }

    FixedChoiceMap chain() {
        return chain;
    }

    /**
     * Writes starting values that make the first sweep count: each state's own reward, and the average one from then
     * on.
     */
    void guess(double[] values) {
        double[] paid = side == Side.LOWER ? mdp.rewards().low() : mdp.rewards().high();
        double total = 0;
        for (int x = 0; x < values.length && mdp.discount() < 1; x++) {
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                choice[x] = paid[pair] > paid[choice[x]] ? pair : choice[x];
            }
            values[x] = !space.acts(x) ? 0 : policy == null ? paid[choice[x]] : policy.mean(x, paid);
            total += values[x];
        }
        double onward = total == 0 ? 0 : mdp.discount() * total / values.length / (1 - mdp.discount());
        Arrays.setAll(values, x -> returns.clip(side.sign() * (values[x] + onward)));
    }

    /** Writes the backups, less a penalty and clipped into the range of returns, and records both players' choices. */
    void run(double[] values, double[] out, double penalty) {
        int follows = settle(values);
        WorstStateIndex index = WorstStateIndex.of(values, BellmanBackup.depth(mdp, capacity));
        rise += mdp.discount()
                * (side == Side.LOWER ? Vectors.excess(values, previous) : Vectors.excess(previous, values));
        System.arraycopy(values, 0, previous, 0, values.length);
        blocks.run((block, from, to) -> {
            for (int x = from; x < to; x++) {
                chain.clear(x);
                out[x] = values[x];
                if (space.acts(x)) {
                    double backup = (policy == null ? best(x, index, block) : mean(x, policy, index, block)) - penalty;
                    out[x] = returns.clip(backup);
                    if (out[x] != backup) {
                        chain.clear(x);
                    }
                } else if (x == mdp.outside().state() && follows >= 0) {
                    chain.append(x, follows, 1);
                }
                chain.close(x, values, out[x]);
            }
        });
    }

    /** Sets the states without actions, and returns the state whose value OTHER took, if any. */
    int settle(double[] values) {
        int worst = -1;
        for (int x = 0; x < values.length; x++) {
            if (!space.acts(x)) {
                values[x] = side.sign() * mdp.fixedValue(x, side);
            } else if (worst < 0 || values[x] < values[worst]) {
                worst = x;
            }
        }
        if (!mdp.outside().followsWorst()
                || values[worst] >= values[mdp.outside().state()]) {
            return -1;
        }
        values[mdp.outside().state()] = values[worst];
        return worst;
    }

    /**
     * Returns the last sweep's choices, except that the preferred policy keeps each state where it is within the tie.
     */
    Policy greedy(Policy preferred, double[] values, double tie) {
        WorstStateIndex index = WorstStateIndex.of(values, BellmanBackup.depth(mdp, capacity));
        int[] switched = choice.clone();
        blocks.run((block, from, to) -> {
            for (int x = from; x < to; x++) {
                if (space.acts(x) && keeps(preferred, x, index, backups[2 * block], tie)) {
                    switched[x] = -1;
                }
            }
        });
        return preferred.switching(switched);
    }

    private boolean keeps(Policy preferred, int state, WorstStateIndex index, BellmanBackup backup, double tie) {
        double best = ceiling[choice[state]] + rise;
        double cap = 0;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            cap += preferred.of(pair) * (ceiling[pair] + rise);
        }
        if (cap < best - 2 * tie && best > mdp.returns().min() + tie) {
            return false;
        }
        best = side.sign() * backup.of(choice[state], index);
        double kept = 0;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            kept += preferred.of(pair) > 0 ? preferred.of(pair) * side.sign() * backup.of(pair, index) : 0;
        }
        return Math.max(kept, mdp.returns().min()) >= best - tie;
    }

    private double mean(int state, Policy followed, WorstStateIndex index, int block) {
        BellmanBackup backup = backups[2 * block];
        double sum = 0;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            if (followed.of(pair) > 0) {
                sum += followed.of(pair) * backup.of(pair, index);
                backup.record(chain, state, followed.of(pair));
            }
        }
        return sum;
    }

    /** Starts from the last choice, and skips each action whose ceiling shows that it cannot have caught up. */
    private double best(int state, WorstStateIndex index, int block) {
        BellmanBackup leader = backups[2 * block];
        BellmanBackup rival = backups[2 * block + 1];
        int last = choice[state];
        double best = side.sign() * leader.of(last, index);
        ceiling[last] = best - rise;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            if (pair != last && ceiling[pair] + rise > best) {
                double value = side.sign() * rival.of(pair, index);
                ceiling[pair] = value - rise;
                if (value > best) {
                    best = value;
                    choice[state] = pair;
                    BellmanBackup swapped = leader;
                    leader = rival;
                    rival = swapped;
                }
            }
        }
        leader.record(chain, state, 1);
        return side.sign() * best;
    }

    private int entries(int state) {
        int entries = 1;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            int row = mdp.rows().estimate().size(pair) + 1;
            entries = policy == null ? Math.max(entries, row) : entries + (policy.of(pair) > 0 ? row : 0);
        }
        return entries;
    }
}
