package dev.surety.engine;

import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Tests whether a context tells anything about a pair's outcome. It counts the couples of visits that share both, against
 * the number expected if they were shuffled within each pair. Unlike a chi-square, that stays calibrated on sparse tables.
 */
final class Dependence {

    /** In standard deviations. The statistic is skewed, so this is about one false alarm in a thousand logs. */
    private static final double ALARM = 8;

    private final Map<Integer, LongArrayList> visitsByPair = new TreeMap<>();

    void add(int pair, int context, int outcome) {
        visitsByPair.computeIfAbsent(pair, key -> new LongArrayList()).add(Space.key(context, outcome));
    }

    boolean isEvident() {
        double excess = 0;
        // A few chance coincidences must not look like evidence.
        double variance = 1e-9;
        int strong = 0;
        for (LongArrayList visits : visitsByPair.values()) {
            double n = visits.size();
            if (n >= 10) {
                Margin contexts = Margin.of(visits.longStream().map(key -> key >>> 32), n);
                Margin outcomes = Margin.of(visits.longStream().map(key -> (int) key), n);
                double couples = n * (n - 1) / 2;
                double surplus =
                        Margin.of(visits.longStream(), n).couples() - contexts.couples() * outcomes.couples() / couples;
                double spread = couples * contexts.spread() * outcomes.spread() + 4;
                excess += surplus / Math.sqrt(spread);
                variance += 1 - 4 / spread;
                strong += surplus > 4 * ALARM * Math.sqrt(spread) ? 1 : 0;
            }
        }
        return strong > 0 || excess > ALARM * Math.sqrt(Math.max(1, variance));
    }

    /** @param couples how many couples of visits have equal values */
    private record Margin(double couples, double spread) {

        static Margin of(LongStream values, double n) {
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
            return new Margin((squares * n * n - n) / 2, Math.max(0, squares - 2 * cubes + squares * squares));
        }
    }
}
