package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.RandomDraws;
import dev.surety.engine.proof.AimedBet;
import dev.surety.engine.proof.DriftProofBound;
import dev.surety.internal.counts.Chunks;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.counts.Thinning;
import it.unimi.dsi.fastutil.doubles.Double2LongOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds single decisions as counts, without writing them out. {@link Thinning} cuts them at random into parts, and the
 * bets read only each block's count, mean and variance. See "Counts of any size" in docs/methods.md.
 */
final class CountedDecisions implements Decisions {
    /** The share of the risk for the aimed bet's start. */
    private static final double START_SHARE = 0.01;

    /** The drift-proof stakes, as multiples of the best one for the known variance, and their weights. */
    private static final double[] TIMES = {1 / 64.0, 1 / 8.0, 0.5, 1, 2, 8, 64};

    private static final double[] WEIGHTS = {0.02, 0.04, 0.12, 0.64, 0.12, 0.04, 0.02};

    /** Keeps the square of a draw finite. Lowering one is always sound. */
    private static final double LARGEST = 1e120;

    private final Sample rows;
    private final long[] counts;
    private final String seed;
    private final Progress progress;

    CountedDecisions(Log log, Progress progress) {
        this(log, requireNonNull(log.count()), Thinning.seedOf(log), progress);
    }

    private CountedDecisions(Log log, long[] counts, String seed, Progress progress) {
        int[] taken =
                IntStream.range(0, counts.length).filter(row -> counts[row] > 0).toArray();
        this.rows = new Sample(log, taken, 0, taken.length);
        this.counts = counts;
        this.seed = seed;
        this.progress = progress;
    }

    @Override
    public Sample rows() {
        return rows;
    }

    @Override
    public double countOf(int row) {
        return (double) counts[row];
    }

    @Override
    public List<Decisions> cut(double share) {
        long[] rest = counts.clone();
        return parts(Thinning.take(rest, share, RandomDraws.of(seed, "cut")), rest);
    }

    /**
     * Returns the first periods, which hold about a share of the decisions, and then the others. A logger that learned
     * needs this cut, since its later actions depend on earlier outcomes. The first part is empty if it would hold most.
     */
    List<Decisions> cutInTime(double share) {
        long[] rest = counts.clone();
        long[] first = Chunks.firstPeriods(requireNonNull(rows.log().time()), rest, share * size());
        return Arrays.stream(first).sum() > Arrays.stream(rest).sum()
                ? parts(new long[counts.length], counts)
                : parts(first, rest);
    }

    private List<Decisions> parts(long[] first, long[] rest) {
        return List.of(
                new CountedDecisions(rows.log(), first, seed + " first", progress),
                new CountedDecisions(rows.log(), rest, seed + " rest", progress));
    }

    @Override
    public double driftProofBound(double[] draws, double floor, Moments known, double risk) {
        Moments all = moments(
                Arrays.stream(draws).map(draw -> Math.min(LARGEST, draw)).toArray());
        double centre = known.count() > 0 ? new Range(-floor, floor).clip(known.mean()) : 0;
        // One imagined draw as deep as the floor keeps few known draws from promising certainty.
        double variance =
                ((known.count() > 0 ? known.count() * known.variance() : 0) + floor * floor) / (known.count() + 1);
        double best = Math.sqrt(-2 * StrictMath.log(risk) / (all.count() * variance));
        double[] stakes = Arrays.stream(TIMES)
                .map(times -> Math.min(times * best, Moments.BOLDEST / (floor + Math.abs(centre))))
                .toArray();
        double bound = DriftProofBound.largestRefuted(
                Arrays.stream(stakes).map(stake -> stake * all.count()).toArray(),
                Arrays.stream(stakes)
                        .map(stake ->
                                centre + all.logWealth(stake, centre, floor, draws.length) / (stake * all.count()))
                        .toArray(),
                WEIGHTS,
                1 / risk);
        return bound > -floor ? bound - rounding(floor) : -floor;
    }

    @Override
    public double aimedBound(double[] draws, double floor, AimedBet bet, Moments known, double risk) {
        Double2LongOpenHashMap ofValue = new Double2LongOpenHashMap();
        IntStream.range(0, draws.length)
                .forEach(i -> ofValue.addTo(Math.min(LARGEST, draws[i]) + 0.0, counts[rows.row(i)]));
        List<Moments> blocks = Thinning.blocks(ofValue, RandomDraws.of(seed, "blocks"), progress);
        double start = driftProofBound(draws, floor, known, START_SHARE * risk);
        return bet.lowerBound(
                        blocks, floor, (double) ofValue.size() * (Thinning.BLOCKS + 1), start, (1 - START_SHARE) * risk)
                - rounding(floor);
    }

    /** Covers the rounding of the draws themselves, each of which takes a few operations on numbers up to the floor. */
    private static double rounding(double floor) {
        return 1e-12 * floor;
    }
}
