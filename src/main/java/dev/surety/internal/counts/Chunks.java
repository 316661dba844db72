package dev.surety.internal.counts;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.order.RandomDraws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Cuts a trial's batch of counts into chunks that grow, so that each gets its guesses from those before it. */
public final class Chunks {
    private static final double FIRST_CHUNK = 1000;

    /** A chunk holds about so many times the decisions before it. */
    private static final double GROWTH = 7;

    private Chunks() {}

    /**
     * Returns how many decisions of each of the log's rows lie in each chunk.
     *
     * @param taken the rows to cut
     * @param before how many decisions the guesses already rest on
     * @param byTime whether the logger learned, so that a chunk must hold whole periods in their order
     */
    public static List<long[]> of(Log log, int[] taken, double before, boolean byTime) {
        long[] left = new long[log.rows()];
        Arrays.stream(taken).forEach(row -> left[row] = log.weight(row));
        RandomDraws random = RandomDraws.of(Thinning.seedOf(log), "chunks " + Arrays.hashCode(taken));
        List<long[]> chunks = new ArrayList<>();
        double done = before;
        for (long rest = Arrays.stream(left).sum(); rest > 0; ) {
            double wanted = Math.max(FIRST_CHUNK, GROWTH * done);
            long[] chunk = byTime
                    ? firstPeriods(requireNonNull(log.time()), left, wanted)
                    : Thinning.take(left, wanted / (double) rest, random);
            long size = Arrays.stream(chunk).sum();
            chunks.add(chunk);
            done += (double) size;
            rest -= size;
        }
        return chunks;
    }

    /** Takes the earliest period from the counts, and as many further ones as the wanted size has room for. */
    public static long[] firstPeriods(double[] time, long[] counts, double wanted) {
        SortedMap<Double, Long> periods = new TreeMap<>();
        IntStream.range(0, counts.length)
                .filter(row -> counts[row] > 0)
                .forEach(row -> periods.merge(time[row] + 0.0, counts[row], Long::sum));
        double until = periods.firstKey();
        double size = 0;
        for (Map.Entry<Double, Long> period : periods.entrySet()) {
            size += period.getValue();
            until = size <= wanted ? period.getKey() : until;
        }
        long[] taken = new long[counts.length];
        for (int row = 0; row < counts.length; row++) {
            taken[row] = time[row] <= until ? counts[row] : 0;
            counts[row] -= taken[row];
        }
        return taken;
    }
}
