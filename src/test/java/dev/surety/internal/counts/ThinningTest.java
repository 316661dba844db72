package dev.surety.internal.counts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.mdp.Progress;
import dev.surety.engine.order.RandomDraws;
import it.unimi.dsi.fastutil.doubles.Double2LongOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The draws that cut counts, against a library's distributions. */
class ThinningTest {
    private static final int DRAWS = 100_000;

    @ParameterizedTest
    @CsvSource({
        "1, 0.3",
        "12, 0.5",
        "20, 0.5",
        "21, 0.48",
        "99, 0.1",
        "101, 0.1",
        "300, 0.97",
        "5000, 0.4",
        "2000000000, 2e-9",
        "2000000000, 1e-8",
        "2000000000, 0.7"
    })
    void aBinomialDrawHasTheBinomialDistribution(int trials, double chance) {
        BinomialDistribution exact = BinomialDistribution.of(trials, chance);
        assertFits(trials, chance, k -> exact.cumulativeProbability((int) k));
    }

    @ParameterizedTest
    @CsvSource({"10000000000, 0.01", "1000000000000000, 0.37"})
    void beyondTheLibrarysTrialsItIsNormal(long trials, double chance) {
        NormalDistribution limit = NormalDistribution.of(trials * chance, Math.sqrt(trials * chance * (1 - chance)));
        assertFits(trials, chance, k -> limit.cumulativeProbability(k + 0.5));
    }

    @Test
    void aDecisionsBlockHasItsFixedChanceHoweverLargeItsCount() {
        Double2LongOpenHashMap counts = new Double2LongOpenHashMap();
        // The values 1 and -1 are each held by a million decisions: one as a large count, and one as many small ones.
        counts.put(1.0, 1_000_000);
        IntStream.range(0, 10_000).forEach(i -> counts.put(-1 - 1e-13 * i, 100));

        List<Moments> blocks = Thinning.blocks(counts, RandomDraws.of("0", "blocks"), Progress.NONE);

        assertThat(Moments.sum(blocks).count()).isEqualTo(2e6);
        for (int sign : new int[] {1, -1}) {
            double misfit = IntStream.range(0, Thinning.BLOCKS)
                    .mapToDouble(j -> {
                        double expected = 1e6 * (2.0 * (Thinning.BLOCKS - j) - 1) / (Thinning.BLOCKS * Thinning.BLOCKS);
                        return Math.pow(
                                        (blocks.get(j).count()
                                                                + sign
                                                                        * blocks.get(j)
                                                                                .sum())
                                                        / 2
                                                - expected,
                                        2)
                                / expected;
                    })
                    .sum();
            assertThat(ChiSquaredDistribution.of(Thinning.BLOCKS - 1).cumulativeProbability(misfit))
                    .isBetween(0.001, 0.999);
        }
    }

    @Test
    void momentsNeverPromiseMoreThanAStakeWins() {
        SplittableRandom random = new SplittableRandom(1);
        for (int run = 0; run < 2000; run++) {
            double floor = Math.exp(random.nextDouble(-3, 3));
            double mean = random.nextDouble(-floor, floor);
            double stake = Math.pow(random.nextDouble(), 4) * 0.99 / (floor + mean);
            Moments moments = Moments.NONE;
            double won = 0;
            for (int kind = 0; kind < 3; kind++) {
                double value = kind == 0 ? -floor : floor * random.nextDouble(-1, 5);
                double copies = Math.floor(Math.pow(10, random.nextDouble(12)));
                moments = moments.plus(Moments.of(value, copies));
                won += copies * Math.log1p(stake * (value - mean));
            }
            assertThat(moments.logWealth(stake, mean, floor, 3)).isLessThanOrEqualTo(won);
        }
    }

    /** Pearson's test, on bins of half a standard deviation. */
    private static void assertFits(long trials, double chance, DoubleUnaryOperator upTo) {
        double deviation = Math.sqrt(trials * chance * (1 - chance));
        double[] edges = IntStream.rangeClosed(-7, 7)
                .mapToDouble(i -> Math.floor(trials * chance + i * deviation / 2))
                .filter(edge -> edge >= 0 && edge < trials)
                .distinct()
                .toArray();
        long[] seen = new long[edges.length + 1];
        RandomDraws random = RandomDraws.of("0", trials + " " + chance);
        for (int draw = 0; draw < DRAWS; draw++) {
            int bin = Arrays.binarySearch(edges, (double) Binomial.draw(trials, chance, random));
            seen[bin < 0 ? -bin - 1 : bin]++;
        }
        double misfit = IntStream.rangeClosed(0, edges.length)
                .mapToDouble(bin -> {
                    double expected = DRAWS
                            * ((bin == edges.length ? 1 : upTo.applyAsDouble(edges[bin]))
                                    - (bin == 0 ? 0 : upTo.applyAsDouble(edges[bin - 1])));
                    return Math.pow(seen[bin] - expected, 2) / expected;
                })
                .sum();
        assertThat(ChiSquaredDistribution.of(edges.length).survivalProbability(misfit))
                .isGreaterThan(0.001);
    }
}
