package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Replays from the top of each pair's stack, with a guide that makes each run nearly constant. See docs/methods.md. */
final class PooledReplay {

    /** A run that needs a draw which the log does not show. */
    private static final double EXHAUSTED = Double.NaN;

    private final Problem problem;
    private final Side side;
    private final Guide guide;
    private final int[] pool;
    private final Sample sample;
    private final Log log;
    private final Stacks stacks;
    private final Draws draws;
    private final double floor;
    private final int[] stateOf;
    private final int[] top;

    // One step's draws. The last weight is the sum of their sure parts.
    private final double[] guess;
    private final double[] debts;
    private final int[] states;

    /** @param pool how many draws each stack gives to one step */
    PooledReplay(Problem problem, Side side, Guide guide, int[] pool, Sample sample, Stacks stacks, Draws draws) {
        this.problem = problem;
        this.side = side;
        this.guide = guide;
        this.pool = pool;
        this.sample = sample;
        this.log = sample.log();
        this.stacks = stacks;
        this.draws = draws;
        this.floor = side.signed(problem.returnRange()).min();
        this.stateOf = problem.space().stateOfPairs();
        this.top = stacks.tops();
        int most = Arrays.stream(pool).max().orElse(1);
        this.guess = new double[most + 1];
        this.debts = new double[most];
        this.states = new int[most];
    }

    /** The runs before the first that the log cannot serve. Going on past that one would be unsound. */
    double[] runs() {
        DoubleSupplier run = this::fromLoggedStart;
        Transitions initial = problem.initial();
        if (initial != null) {
            double[] weights = IntStream.range(0, initial.size(0))
                    .mapToDouble(i -> initial.probability()[i] * guide.state()[initial.successor()[i]])
                    .toArray();
            double total = Arrays.stream(weights).sum();
            IntSupplier start = draws.sampler(initial.successor(), weights);
            run = () -> {
                int state = start.getAsInt();
                return guide.state()[state] > 0 ? from(state, total / guide.state()[state]) : 0;
            };
        }
        return DoubleStream.generate(run)
                .limit(sample.size())
                .takeWhile(y -> !Double.isNaN(y))
                .toArray();
    }

    private double fromLoggedStart() {
        int k = pool[stacks.starts()];
        double total = 0;
        for (int j = 0; j < k; j++) {
            int row = take(stacks.starts());
            if (row < 0) {
                return EXHAUSTED;
            }
            states[j] = stateOf[log.pair()[row]];
            guess[j] = guide.state()[states[j]];
            total += guess[j];
        }
        if (total == 0) {
            return 0;
        }
        int chosen = draws.pick(guess, 0, k, total);
        return from(states[chosen], total / (k * guess[chosen]));
    }

    /** At the top of the loop the run stands for {@code scale · (debt + U(state))}, and the state's guess is positive. */
    private double from(int start, double startScale) {
        Space space = problem.space();
        int state = start;
        double scale = startScale;
        double debt = 0;
        while (true) {
            int pair = draws.pick(guide.weight(), space.from(state), space.to(state), guide.state()[state]);
            scale *= guide.state()[state] / guide.pair()[pair];
            int k = pool[pair];
            double total = drawOutcomes(pair, k, debt);
            if (!(total > 0)) {
                return total;
            }
            int chosen = draws.pick(guess, 0, k + 1, total);
            if (chosen == k) {
                return Math.min(1e200, scale * total / k);
            }
            scale *= problem.discount() * total / (k * guess[chosen]);
            state = states[chosen];
            debt = debts[chosen];
        }
    }

    /** Splits k outcomes into sure parts and guesses of the rest, and returns the sum of all of them. */
    private double drawOutcomes(int pair, int k, double debt) {
        double discount = problem.discount();
        double sure = 0;
        double guessed = 0;
        for (int j = 0; j < k; j++) {
            int row = take(pair);
            if (row < 0 || log.next()[row] == Log.UNKNOWN) {
                return EXHAUSTED;
            }
            int next = log.next()[row];
            double gained = debt + side.sign() * log.reward()[row] - (1 - discount) * floor;
            sure += Math.max(0, next == Log.END ? gained - discount * floor : gained);
            double onward = next == Log.END ? 0 : discount * guide.state()[next];
            guess[j] = Math.max(onward / 20, onward + Math.min(0, gained));
            guessed += guess[j];
            states[j] = next;
            debts[j] = Math.min(0, gained) / discount;
        }
        guess[k] = sure;
        return sure + guessed;
    }

    private int take(int stack) {
        return top[stack] < stacks.end(stack) ? sample.row(stacks.position(top[stack]++)) : -1;
    }
}
