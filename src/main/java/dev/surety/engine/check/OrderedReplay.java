package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replays in log order: each step takes its pair's first unused transition that lies later than the step before. */
final class OrderedReplay {

    private final Problem problem;
    private final Policy policy;
    private final Side side;
    private final Sample sample;
    private final Log log;
    private final Stacks stacks;
    private final Draws draws;
    private final double negligible;
    private final int[] stateOf;
    private final @Nullable IntSupplier declaredStart;

    /** For each item, itself if it is unused, and otherwise a later one to look at. */
    private final int[] unused;

    private int position;

    /**
     * A run as far as it got.
     *
     * @param total its signed, discounted rewards
     * @param weight the discount on what is missing: 0 if it reached END
     * @param pair the pair at which it got stuck, or -1 at OTHER
     * @param starved whether it found no transition
     */
    record Run(double total, double weight, int pair, boolean starved) {}

    /** @param negligible the discount at which a run is given up */
    OrderedReplay(
            Problem problem, Policy policy, Side side, Sample sample, Stacks stacks, double negligible, Draws draws) {
        this.problem = problem;
        this.policy = policy;
        this.side = side;
        this.sample = sample;
        this.log = sample.log();
        this.stacks = stacks;
        this.draws = draws;
        this.negligible = negligible;
        this.stateOf = problem.space().stateOfPairs();
        Transitions initial = problem.initial();
        this.declaredStart = initial == null ? null : draws.sampler(initial.successor(), initial.probability());
        this.unused = IntStream.rangeClosed(0, stacks.size()).toArray();
    }

    /** The next run, or null once the episode starts are used up. */
    @Nullable
    Run next() {
        position = 0;
        if (declaredStart != null) {
            return from(declaredStart.getAsInt());
        }
        int start = take(stacks.starts());
        if (start < 0) {
            return null;
        }
        // The start's own transition is still to come.
        position--;
        return from(stateOf[log.pair()[start]]);
    }

    /** The run's return above the floor. What is missing is completed with the floor, never with an estimate. */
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
            if (weight < negligible) {
                return new Run(total, weight, pair, false);
            }
            int row = take(pair);
            if (row < 0) {
                return new Run(total, weight, pair, true);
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
