package dev.surety.internal.counts;

import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.RandomDraws;
import it.unimi.dsi.fastutil.doubles.Double2LongMap;
import java.util.Arrays;
import java.util.List;

/**
 * Sends each counted decision to one of some parts, independently and with fixed chances. If the decisions are independent
 * draws, so are those of every part, whatever the others hold. That takes the place of a shuffle.
 */
public final class Thinning {
    /** Enough for a stake to follow the wealth as closely as it does on single rows. */
    public static final int BLOCKS = 200;

    private Thinning() {}

    /** Returns whether a log holds counts of more single decisions than are written out. */
    public static boolean isNeededFor(Log log) {
        return !log.isOrdered()
                && log.transitions() > CountedRows.MOST_ROWS
                && log.episodes() == log.transitions()
                && log.isOneStep();
    }

    /** Returns a seed that follows from the counts alone, so that asking again draws nothing new. */
    public static String seedOf(Log log) {
        Fingerprint content = new Fingerprint();
        for (int row = 0; row < log.rows(); row++) {
            content.add(log.reward()[row], (double) log.weight(row));
        }
        return content.hex();
    }

    /** Takes each decision with one chance. It returns how many of each count it took, and leaves the others in the array. */
    public static long[] take(long[] counts, double chance, RandomDraws random) {
        long[] taken = new long[counts.length];
        for (int row = 0; row < counts.length; row++) {
            taken[row] = Binomial.draw(counts[row], chance, random);
            counts[row] -= taken[row];
        }
        return taken;
    }

    /**
     * Returns the moments of {@link #BLOCKS} blocks that shrink towards the end, where a stake changes fastest. A decision
     * lies beyond block j with the chance {@code (1 - j/BLOCKS)²}.
     *
     * @param counts how many decisions have each value
     */
    public static List<Moments> blocks(Double2LongMap counts, RandomDraws random, Progress progress) {
        Moments[] blocks = new Moments[BLOCKS];
        Arrays.fill(blocks, Moments.NONE);
        for (double value : counts.keySet().doubleStream().sorted().toArray()) {
            progress.checkpoint();
            long left = counts.get(value);
            int first = 0;
            for (; left > BLOCKS; first++) {
                double beyond = 1 - 1.0 / (BLOCKS - first);
                long taken = Binomial.draw(left, 1 - beyond * beyond, random);
                blocks[first] = blocks[first].plus(Moments.of(value, (double) taken));
                left -= taken;
            }
            // A few decisions are quicker to place one by one, among the blocks that remain.
            for (; left > 0; left--) {
                int block = BLOCKS - 1 - (int) ((BLOCKS - first) * Math.sqrt(random.next()));
                blocks[Math.max(first, block)] = blocks[Math.max(first, block)].plus(Moments.of(value, 1));
            }
        }
        return List.of(blocks);
    }
}
