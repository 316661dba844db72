package dev.surety.engine.proof;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.order.RandomDraws;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Replays in log order: each step takes its pair's first unused transition that lies later than the step before.
 *
 * <p>Seen in log order, each transition goes to the earliest run that waits for its pair, which is settled before its
 * outcome is. So the runs are the beginnings of independent true episodes. One that cannot go on is completed with the
 * floor and kept, so its total is at most that of the whole episode. No plan can change that: it only says when to give
 * up a run, or the pass.
 *
 * <p>See "REPLAY" in docs/methods.md.
 */
public final class OrderedReplay {

    private final Problem problem;
    private final Policy policy;
    private final Side side;
    private final Sample sample;
    private final Log log;
    private final PairStacks stacks;
    private final RandomDraws draws;
    private final ReplayPlan.InOrder plan;
    private final int[] stateOf;
    private final @Nullable IntSupplier declaredStart;

    /** This array gives each item's own index if it is unused, and otherwise a later index to look at. */
    private final int[] unused;

    private int position;
    private int nextStart;

    /**
     * A run as far as it got.
     *
     * @param total its signed, discounted rewards
     * @param weight the discount on what is missing: 0 if it reached END
     * @param pair the pair at which it got stuck, or -1 at OTHER
     * @param starved whether it found no transition
     */
    public record Run(double total, double weight, int pair, boolean starved) {}

    public OrderedReplay(
            Problem problem,
            Policy policy,
            Side side,
            Sample sample,
            PairStacks stacks,
            ReplayPlan.InOrder plan,
            RandomDraws draws) {
        UnsoundPlanException.require(
                plan.negligible() >= 0 && plan.negligible() <= 1 && plan.patience() > 0,
                "a pass in order needs a negligible discount from 0 to 1, and some patience");
        this.problem = problem;
        this.policy = policy;
        this.side = side;
        this.sample = sample;
        this.log = sample.log();
        this.stacks = stacks;
        this.draws = draws;
        this.plan = plan;
        this.stateOf = problem.space().stateOfPairs();
        Transitions initial = problem.initial();
        this.declaredStart = initial == null ? null : draws.sampler(initial.successor(), initial.probability());
        this.nextStart = stacks.tops()[stacks.starts()];
        this.unused = IntStream.rangeClosed(0, stacks.size()).toArray();
    }

    /** Returns each run's return above the floor. There are at most as many runs as rows. */
    public double[] runs(Consumer<Run> observer) {
        DoubleArrayList runs = new DoubleArrayList();
        int starved = 0;
        for (Run run = next(); run != null && runs.size() < sample.size() && starved < plan.patience(); run = next()) {
            runs.add(completed(run));
            observer.accept(run);
            starved = run.starved() ? starved + 1 : 0;
        }
        return runs.toDoubleArray();
    }

    /** Returns the next run, or null once the episode starts are used up. */
    @Nullable
    Run next() {
        position = 0;
        if (declaredStart != null) {
            return from(declaredStart.getAsInt());
        }
        if (nextStart == stacks.end(stacks.starts())) {
            return null;
        }
        int start = stacks.position(nextStart++);
        // A start that is met in order begins at its own row. A shuffled one is known beforehand, as a declared one is.
        position = stacks.areStartsShuffled() ? 0 : start;
        return from(stateOf[log.pair()[sample.row(start)]]);
    }

    /**
     * Returns the run's return above the floor. What is missing is completed with the floor, never with an estimate.
     */
    double completed(Run run) {
        Range returns = side.signed(problem.returnRange());
        return returns.clip(run.total() + run.weight() * returns.min()) - returns.min();
    }

    private Run from(int start) {
        Space space = problem.space();
        double total = 0;
        double weight = 1;
        for (int state = start; space.acts(state); ) {
            int pair = draws.pick(policy.probability(), space.from(state), space.to(state), 1);
            if (weight < plan.negligible()) {
                return new Run(total, weight, pair, false);
            }
            int row = take(pair);
            if (row < 0 || stacks.hides(row)) {
                return new Run(total, weight, pair, row < 0);
            }
            total += weight * side.sign() * log.reward()[row];
            weight *= problem.discount();
            state = log.next()[row];
            if (state < 0) {
                return new Run(total, state == Log.END ? 0 : weight, -1, false);
            }
        }
        return new Run(total, weight, -1, false);
    }

    /** Uses up the stack's first free item from the current position on, and returns its row, or -1. */
    private int take(int stack) {
        int index = stacks.seek(stack, position);
        while (unused[index] != index) {
            unused[index] = unused[unused[index]];
            index = unused[index];
        }
        if (index >= stacks.end(stack)) {
            return -1;
        }
        unused[index] = index + 1;
        position = stacks.position(index) + 1;
        return sample.row(stacks.position(index));
    }
}
