package dev.surety.engine.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Range;
import dev.surety.support.Oracles;
import dev.surety.support.RandomModels;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BallTest {

    private final Random random = new Random(1);

    @Test
    void theL1WorstCaseEqualsALinearProgramme() {
        for (int trial = 0; trial < 400; trial++) {
            int size = 1 + random.nextInt(trial % 4 == 0 ? 60 : 8);
            double[] p = Arrays.copyOf(RandomModels.simplex(random, size), size + 1);
            double[] z = random.doubles(size + 1)
                    .map(trial % 3 == 0 ? u -> Math.floor(4 * u) : u -> 20 * u - 10)
                    .toArray();
            double radius = trial % 10 == 0 ? 2 : random.nextDouble(2);
            double least = Range.of(z).min();
            Ball ball = new L1Ball(size);

            double value = ball.minimise(z, p, 0, size, least, radius);

            assertThat(value).isCloseTo(Oracles.l1(p, z, radius), within(1e-8));
            assertAttained(ball, p, z, size, least, value, 1e-10);
        }
    }

    @Test
    void theKlWorstCaseEqualsADirectSearch() {
        for (int trial = 0; trial < 300; trial++) {
            int size = 2 + trial % 2;
            double[] p = Arrays.copyOf(RandomModels.simplex(random, size), 3);
            double[] z = random.doubles(3, -10, 10).toArray();
            double radius = Math.pow(10, random.nextDouble(-7, 1));
            double least = Range.of(z).min();
            Ball ball = new DivergenceBall();

            double value = ball.minimise(z, p, 0, size, least, radius);

            assertThat(value).isCloseTo(Oracles.divergence(p, z, radius), within(1e-7));
            assertAttained(ball, p, z, size, least, value, 1e-4);
        }
    }

    private static void assertAttained(
            Ball ball, double[] p, double[] z, int size, double least, double value, double tolerance) {
        double[] chosen = new double[size];
        double rest = ball.distribute(z, p, 0, size, chosen);
        assertThat(rest + Arrays.stream(chosen).sum()).isCloseTo(1, within(1e-10));
        assertThat(rest * least
                        + IntStream.range(0, size)
                                .mapToDouble(i -> chosen[i] * z[i])
                                .sum())
                .isCloseTo(value, within(tolerance));
    }
}
