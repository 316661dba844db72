package dev.surety.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.certification.CertificateBody;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Space;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PicturesTest {
    @Test
    void theChartKeepsItsMarksInOrderAndInSightAtAnyScale() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            double[] values = random.doubles(3)
                    .map(u -> u < 0.2
                            ? 0
                            : (random.nextBoolean() ? 1 : -1)
                                    * Math.pow(10, random.nextDouble(-1, 1) * (u < 0.6 ? 1 : 90)))
                    .toArray();
            BoundChart chart = BoundChart.of(new CertificateBody.LowerBound(values[0], values[1]), values[2]);

            assertThat(List.of(chart.bound(), chart.estimate(), chart.margin()))
                    .allSatisfy(mark -> assertThat(mark.share()).isBetween(0.05, 0.95));
            assertThat((chart.bound().share() - chart.margin().share()) * Math.signum(values[0] - values[2]) + 0.0)
                    .isNotNegative();
            assertThat(chart.ticks())
                    .hasSizeBetween(1, 5)
                    .extracting(BoundChart.Mark::text)
                    .contains("0")
                    .doesNotHaveDuplicates();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "40, 8", "41, 9", "10000, 30"})
    void theCoverageCountsEveryPairOnceAndFitsAPage(int states, int actions) {
        SplittableRandom random = new SplittableRandom(states);
        long[] keys = IntStream.range(0, states * actions)
                .filter(i -> i % actions == 0 || random.nextBoolean())
                .mapToLong(i -> Space.key(i / actions, i % actions))
                .toArray();
        long[] counts = random.doubles(keys.length)
                .mapToLong(u -> (long) Math.pow(10, 5 * u))
                .toArray();
        IntFunction<Labels> numbered =
                size -> Labels.sorted(IntStream.range(0, size).mapToObj(Integer::toString));
        CoverageGrid coverage = CoverageGrid.of(new VisitTotals(
                Space.of(numbered.apply(states), numbered.apply(actions), keys),
                counts,
                new long[0],
                new double[keys.length]));

        assertThat(coverage.pairs(0)).isEqualTo(states * actions - keys.length);
        long[] edges = {1, 10, 100, 1000, Long.MAX_VALUE};
        IntStream.range(1, 5)
                .forEach(level -> assertThat(coverage.pairs(level))
                        .isEqualTo(Arrays.stream(counts)
                                .filter(count -> count >= edges[level - 1] && count < edges[level])
                                .count()));
        assertThat(coverage.rows())
                .hasSizeLessThanOrEqualTo(40)
                .allSatisfy(row -> assertThat(row.cells())
                        .hasSameSizeAs(coverage.columns())
                        .hasSizeLessThanOrEqualTo(8));
    }

    @Test
    void aShortenedLabelKeepsWholeCharactersAndAShareItsMeaning() {
        assertThat(PageText.shortened("😀".repeat(5) + "z", 4)).isEqualTo("😀😀…z");
        assertThat(DoubleStream.of(0, 1e-9, 0.123, 0.9999, 1).mapToObj(PageText::percent))
                .containsExactly("0%", "<0.1%", "12.3%", ">99.9%", "100%");
    }
}
