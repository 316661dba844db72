package dev.surety.engine.advice;

import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Tests whether a context tells anything about a pair's outcome, by the squared differences between their joint counts and
 * those expected under independence. Unlike a chi-square it never divides by a count, so it holds up on sparse tables.
 */
final class ContingencyScreen {

    /** In standard deviations. The statistic is skewed, so this is about one false alarm in a thousand logs. */
    private static final double ALARM = 8;

    /** Added to each pair's variance, so that a few chance coincidences are not evidence. */
    private static final double DAMPING = 16;

    /** A pair with fewer visits can show nothing. */
    private static final int FEWEST_VISITS = 10;

    /** One pair alone must pass this many alarms, since there may be very many pairs. */
    private static final double ALONE = 3;

    private final Map<Integer, LongArrayList> visitsByPair = new TreeMap<>();

    void add(int pair, int context, int outcome) {
        visitsByPair.computeIfAbsent(pair, key -> new LongArrayList()).add(Space.key(context, outcome));
    }

    /** Looks for a little dependence in many pairs, or a lot in one. */
    boolean isEvident() {
        double total = 0;
        double variance = 0;
        double largest = 0;
        for (LongArrayList visits : visitsByPair.values()) {
            double n = visits.size();
            if (n >= FEWEST_VISITS) {
                Counts contexts = Counts.of(visits.longStream().map(key -> key >>> 32), n);
                Counts outcomes = Counts.of(visits.longStream().map(key -> (int) key), n);
                double cross = visits.longStream()
                        .mapToDouble(key -> contexts.share(key >>> 32) * outcomes.share(key & 0xFFFF_FFFFL))
                        .sum();
                double squares =
                        n * n * (Counts.of(visits.longStream(), n).squares() + contexts.squares() * outcomes.squares())
                                - 2 * n * cross;
                double expected = n * n / (n - 1) * (1 - contexts.squares()) * (1 - outcomes.squares());
                double spread = 2 * n * n * contexts.spread() * outcomes.spread();
                double score = (squares - expected) / Math.sqrt(spread + DAMPING);
                total += score;
                variance += spread / (spread + DAMPING);
                largest = Math.max(largest, score);
            }
        }
        return largest > ALONE * ALARM || total > ALARM * Math.sqrt(Math.max(1, variance));
    }

    /** @param squares the sum of the squared shares */
    private record Counts(Long2IntOpenHashMap counts, double n, double squares, double spread) {

        static Counts of(LongStream values, double n) {
            Long2IntOpenHashMap counts = new Long2IntOpenHashMap();
            values.forEach(value -> counts.addTo(value, 1));
            double squares = counts.values()
                    .intStream()
                    .mapToDouble(count -> Math.pow(count / n, 2))
                    .sum();
            double cubes = counts.values()
                    .intStream()
                    .mapToDouble(count -> Math.pow(count / n, 3))
                    .sum();
            return new Counts(counts, n, squares, Math.max(0, squares - 2 * cubes + squares * squares));
        }

        double share(long value) {
            return counts.get(value) / n;
        }
    }
}
