package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.solve.Occupancy;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How much a pooled replay asks of each stack, set against what the test part is likely to hold. For planning only. */
final class ReplayBudget {

    /** A larger pool hardly steadies a run further. */
    private static final int LARGEST_POOL = 64;

    private static final int MOST_ROWS = 2_000_000;

    /** Visits come in bursts within an episode, so counts vary more than Poisson ones. */
    private static final double BURSTS = 2;

    /** Pools use only the supply that is this many standard deviations from running out, and as many from the demand. */
    private static final double POOL_SAFETY = 2.25;

    /** How heavily the chance of ending early counts against a longer pass. */
    private static final double CAUTION = 2;

    /** The bound's relative width is taken as c/runs + sqrt(c·variance/runs), with c near ln(1/risk). */
    private static final double TYPICAL_EVIDENCE = 4;

    /** Keeps the logarithm of the chance of going on finite. */
    private static final double MOST_DANGER = 0.9999;

    /** Past this relative variance, in nats, a pass is useless, and the figure only has to stay finite. */
    private static final double MOST_SPREAD = 20;

    // The normal tail is close to 1/(1 + exp(a·z + b·z³)) with these a and b, and as good as 0 past the last.
    private static final double TAIL_LINEAR = 1.6;
    private static final double TAIL_CUBIC = 0.07;
    private static final double TAIL_END = 6;

    /** The training part's error counts for at most this many test parts, or forecasts for large logs would stay timid. */
    private static final double MOST_RATIO = 4;

    /** A pair's noise is pulled towards the typical one as if by this many rows. */
    private static final double PRIOR_ROWS = 2;

    private final double ratio;
    private final double growth;
    private final double[] items;
    private final double value;

    // These arrays give, for each stack, the steps that one run takes on it, and the relative variance of one draw.
    private final double[] steps;
    private final double[] noise;

    /**
     * Holds each stack's pool size, and the forecast for those sizes.
     *
     * @param sizes for each stack, 0 if it is not replayed
     */
    record Pools(int[] sizes, BoundForecast forecast) {}

    ReplayBudget(Rehearsal rehearsal, Policy policy, Side side, ValueEstimates guide, double[] items) {
        this.ratio = rehearsal.ratio();
        this.growth = rehearsal.growth();
        this.items = items;
        Transitions start = rehearsal.model().start().estimate();
        this.value = start.mean(0, guide.state());
        double[] visits = Occupancy.ofPairs(rehearsal.model(), policy);
        this.steps = new double[items.length];
        this.noise = noise(rehearsal, side, guide);
        for (int pair = 0; pair < visits.length && value > 0; pair++) {
            steps[pair] = visits[pair] * guide.pair()[pair] / value;
        }
        if (rehearsal.problem().initial() == null && value > 0) {
            steps[visits.length] = 1;
            noise[visits.length] =
                    start.mean(0, Arrays.stream(guide.state()).map(u -> u * u).toArray()) / (value * value) - 1;
        }
    }

    /**
     * Sizes the pools for so many runs.
     *
     * @param whole the policy's value with nothing dropped
     */
    Pools poolsFor(double runs, double whole) {
        double unpooled = IntStream.range(0, steps.length)
                .mapToDouble(stack -> steps[stack] * noise[stack])
                .sum();
        double width = Math.min(1, TYPICAL_EVIDENCE / runs + Math.sqrt(TYPICAL_EVIDENCE * unpooled / runs));
        int[] pool = new int[steps.length];
        double dropped = 0;
        double hazard = 0;
        double spread = 0;
        for (int stack = 0; stack < steps.length; stack++) {
            if (steps[stack] == 0) {
                continue;
            }
            double danger = runsOut(stack, runs);
            if (stack < steps.length - 1 && danger * width > steps[stack]) {
                dropped += steps[stack];
            } else {
                pool[stack] = poolOf(stack, runs);
                hazard -= StrictMath.log1p(-Math.min(MOST_DANGER, danger));
                spread += steps[stack] * noise[stack] / pool[stack];
            }
        }
        pool[steps.length - 1] = Math.max(1, pool[steps.length - 1]);
        double mean = value * StrictMath.exp(-dropped);
        return new Pools(
                pool,
                new BoundForecast(
                        Math.max(0, whole - value) / Math.sqrt(growth) + value - mean,
                        mean,
                        mean * mean * StrictMath.expm1(Math.min(MOST_SPREAD, spread)),
                        runs * StrictMath.exp(-CAUTION * hazard)));
    }

    /**
     * Returns the chance that the stack runs out. The square root of a count has a standard deviation of about one
     * half.
     */
    private double runsOut(int stack, double runs) {
        double asked = runs * steps[stack];
        double z = 2
                * (Math.sqrt(ratio * items[stack]) - Math.sqrt(asked))
                / Math.sqrt(supplyVariance() + demandVariance(stack));
        return z > TAIL_END ? 0 : Math.min(1, asked) / (1 + StrictMath.exp(TAIL_LINEAR * z + TAIL_CUBIC * z * z * z));
    }

    private int poolOf(int stack, double runs) {
        double supply = Math.sqrt(ratio * items[stack]) - POOL_SAFETY * Math.sqrt(supplyVariance()) / 2;
        double demand = Math.sqrt(runs * steps[stack]) + POOL_SAFETY * Math.sqrt(demandVariance(stack)) / 2;
        return supply <= demand ? 1 : (int) Math.min(LARGEST_POOL, supply * supply / (demand * demand));
    }

    /**
     * Returns the variance of a stack's supply of rows. The test part's count varies, and so did the training part's
     * from which it is forecast.
     */
    private double supplyVariance() {
        return BURSTS * (1 + Math.min(ratio, MOST_RATIO));
    }

    /**
     * Returns the variance of the demand on a stack. A pair that one run meets often is met a geometric number of
     * times, whose variance grows with its mean.
     */
    private double demandVariance(int stack) {
        return BURSTS + 2 * steps[stack];
    }

    private static double[] noise(Rehearsal rehearsal, Side side, ValueEstimates guide) {
        Problem problem = rehearsal.problem();
        Sample rows = rehearsal.rows();
        Log log = rows.log();
        double floor = side.signed(problem.returnRange()).min();
        double[] squares = new double[guide.pair().length + 1];
        double[] counts = new double[squares.length];
        for (int i = 0; i < Math.min(MOST_ROWS, rows.size()); i++) {
            int row = rows.row(i);
            int pair = log.pair()[row];
            int next = log.next()[row];
            if (guide.pair()[pair] > 0 && next != Log.UNKNOWN) {
                double outcome = side.sign() * log.reward()[row]
                        - (1 - problem.discount()) * floor
                        + problem.discount() * (next == Log.END ? -floor : guide.state()[next]);
                squares[pair] += (outcome / guide.pair()[pair] - 1) * (outcome / guide.pair()[pair] - 1);
                counts[pair]++;
            }
        }
        double typical =
                Arrays.stream(squares).sum() / Math.max(1, Arrays.stream(counts).sum());
        // The guide was fitted to these rows, and will fit the test part less well.
        Arrays.setAll(squares, pair -> (squares[pair] + PRIOR_ROWS * typical) / (counts[pair] + 1));
        return squares;
    }
}
