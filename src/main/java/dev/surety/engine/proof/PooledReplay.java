package dev.surety.engine.proof;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.order.RandomDraws;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Replays from the top of each pair's stack, with a guide that makes each run nearly constant.
 *
 * <p>Given the past, each logged outcome of a pair is a draw from its true row. So the log shows the top of an endless
 * stack of independent draws for each pair, and runs that read those stacks one after another get fresh true draws.
 * They can be followed until one asks for a draw that the log does not show. The pass ends there, which leaves a
 * prefix. Going on would be unsound, as the length of one stack tells of the contents of others. A row may be left out
 * for its step, which is known before its outcome.
 *
 * <p>Measure values above the floor: {@code U = V - lo ≥ 0}, so a step pays {@code r′ = r - (1-γ)·lo} and END is worth
 * -lo. A run holds a scale s and a debt b ≤ 0, and stands for {@code s·(b + U(x))}. With any guide Q̂ ≥ 0, and
 * {@code Û = Σ π·Q̂}:
 *
 * <ol>
 *   <li>Draw a with probability {@code π·Q̂/Û}, and multiply s by {@code Û/Q̂}.
 *   <li>Take k draws of (x, a). Split each into a sure part {@code max(0, b + r′)} and a rest {@code γ·(b′ + U(x′))}, where
 *       {@code γ·b′ = min(0, b + r′)}. At END all of it is sure. Let g guess the rest, and S sum all sure parts and guesses.
 *   <li>With probability g/S go on from that draw, with s multiplied by {@code γ·S/(k·g)} and debt b′. Otherwise stop with
 *       {@code Y = s·S/k}.
 * </ol>
 *
 * <p>Each move keeps the mean of what the run stands for, except that an action or a rest with guess 0 is dropped. What
 * is dropped is never negative, because a debt is only the beginning of a realisable return. So Y ≥ 0, and its mean is
 * at most U.
 *
 * <p>See "REPLAY" in docs/methods.md.
 */
final class PooledReplay {

    /** Limits the memory that a plan can ask for. */
    private static final int LARGEST_POOL = 1024;

    /**
     * The limit on a guide lies above any value that the declared ranges allow, and far enough from overflow for sums
     * of guesses.
     */
    private static final double LARGEST_GUIDE = 1e150;

    /** A smaller weight would be rounded coarsely, so its pair is dropped. */
    private static final double SMALLEST_WEIGHT = 1e-290;

    /** Keeps a run finite. Lowering one is always sound. */
    private static final double LARGEST_RUN = 1e200;

    /** A debt cuts the guess of a rest by at most this factor. A guess of 0 would drop a rest that may be worth much. */
    private static final double DEEPEST_CUT = 20;

    /** This value marks a run that needs a draw which the log does not show. */
    private static final double EXHAUSTED = Double.NaN;

    private final Problem problem;
    private final Side side;
    private final int[] pool;
    private final Sample sample;
    private final Log log;
    private final PairStacks stacks;
    private final RandomDraws draws;
    private final double floor;
    private final int[] stateOf;
    private final int[] top;

    // Q̂ and π·Q̂ for each pair, and Û for each state.
    private final double[] pairGuide;
    private final double[] weight;
    private final double[] stateGuide;

    // One step's draws. The last weight is the sum of their sure parts.
    private final double[] guess;
    private final double[] debts;
    private final int[] states;

    PooledReplay(
            Problem problem,
            Policy policy,
            Side side,
            ReplayPlan.Pooled plan,
            Sample sample,
            Function<BitSet, PairStacks> stacksWithout,
            RandomDraws draws) {
        int[] taken = policy.takenPairs();
        requireValid(plan, taken.length);
        this.problem = problem;
        this.side = side;
        this.sample = sample;
        this.log = sample.log();
        this.stacks = stacksWithout.apply(log.rowsFromStep(plan.steps()));
        this.draws = draws;
        this.floor = side.signed(problem.returnRange()).min();
        this.stateOf = problem.space().stateOfPairs();
        this.top = stacks.tops();
        this.pairGuide = new double[stateOf.length];
        this.weight = new double[stateOf.length];
        this.stateGuide = new double[problem.space().size()];
        this.pool = new int[stateOf.length + 1];
        pool[stacks.starts()] = plan.startPool();
        for (int i = 0; i < taken.length; i++) {
            int pair = taken[i];
            pool[pair] = plan.pools()[i];
            if (policy.of(pair) * plan.guide()[i] >= SMALLEST_WEIGHT) {
                pairGuide[pair] = plan.guide()[i];
                weight[pair] = policy.of(pair) * pairGuide[pair];
                stateGuide[stateOf[pair]] += weight[pair];
            }
        }
        int most = Arrays.stream(pool).max().orElseThrow();
        this.guess = new double[most + 1];
        this.debts = new double[most];
        this.states = new int[most];
    }

    private static void requireValid(ReplayPlan.Pooled plan, int pairs) {
        UnsoundPlanException.require(
                plan.guide().length == pairs && plan.pools().length == pairs,
                "a pooled pass needs a guide and a pool for each of the policy's " + pairs + " rows");
        UnsoundPlanException.require(
                Arrays.stream(plan.guide()).allMatch(value -> value >= 0 && value <= LARGEST_GUIDE),
                "a guide must lie from 0 to " + LARGEST_GUIDE);
        UnsoundPlanException.require(
                IntStream.concat(Arrays.stream(plan.pools()), IntStream.of(plan.startPool()))
                        .allMatch(size -> size >= 1 && size <= LARGEST_POOL),
                "a pool must hold 1 to " + LARGEST_POOL + " rows");
        UnsoundPlanException.require(plan.steps() >= 0, "the number of steps must not be negative");
    }

    /**
     * Returns each run's value Y, up to the first run that the log cannot serve. There are at most as many runs as
     * rows.
     */
    double[] runs() {
        DoubleSupplier run = this::fromLoggedStart;
        Transitions initial = problem.initial();
        if (initial != null) {
            double[] weights = IntStream.range(0, initial.size(0))
                    .mapToDouble(i -> initial.probability()[i] * stateGuide[initial.successor()[i]])
                    .toArray();
            double total = Arrays.stream(weights).sum();
            IntSupplier start = draws.sampler(initial.successor(), weights);
            run = () -> {
                int state = start.getAsInt();
                return stateGuide[state] > 0 ? from(state, total / stateGuide[state]) : 0;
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
            guess[j] = stateGuide[states[j]];
            total += guess[j];
        }
        if (total == 0) {
            return 0;
        }
        int chosen = draws.pick(guess, 0, k, total);
        return from(states[chosen], total / (k * guess[chosen]));
    }

    /**
     * Simulates one run from a state, and returns its Y, or NaN if the log cannot serve it. At the top of the loop the
     * run stands for {@code scale · (debt + U(state))}, and the state's guess is positive.
     */
    private double from(int start, double startScale) {
        Space space = problem.space();
        int state = start;
        double scale = startScale;
        double debt = 0;
        while (true) {
            int pair = draws.pick(weight, space.from(state), space.to(state), stateGuide[state]);
            scale *= stateGuide[state] / pairGuide[pair];
            int k = pool[pair];
            double total = drawOutcomes(pair, k, debt);
            if (!(total > 0)) {
                return total;
            }
            int chosen = draws.pick(guess, 0, k + 1, total);
            if (chosen == k) {
                return Math.min(LARGEST_RUN, scale * total / k);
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
            if (row < 0 || stacks.hides(row) || log.next()[row] == Log.UNKNOWN) {
                return EXHAUSTED;
            }
            int next = log.next()[row];
            double gained = debt + side.sign() * log.reward()[row] - (1 - discount) * floor;
            sure += Math.max(0, next == Log.END ? gained - discount * floor : gained);
            double onward = next == Log.END ? 0 : discount * stateGuide[next];
            guess[j] = Math.max(onward / DEEPEST_CUT, onward + Math.min(0, gained));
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
