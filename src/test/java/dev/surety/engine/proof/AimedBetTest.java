package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Chance;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AimedBetTest {

    private final SplittableRandom random = new SplittableRandom(5);

    @Test
    void itRefutesATrueMeanAboutAsOftenAsItsRisk() {
        long misses = IntStream.range(0, 3000)
                .filter(trial -> new AimedBet(0.1875, 1 / 32.0).lowerBound(coins(400, 0.25), 0.24, 0.05) >= 0.25)
                .count();

        assertThat(misses).isBetween(75L, (long) Chance.mostMisses(3000, 0.05));
    }

    /** Bisection would jump over such a mean. */
    @Test
    void theClimbStopsAtTheFirstMeanThatStandsEvenIfAHigherOneFalls() {
        for (int standing = 2; standing < 40; standing++) {
            double mean = standing / 8.0;

            assertThat(new AimedBet(1, 1 / 8.0).climb(0.1, other -> other != mean && other < 6))
                    .isEqualTo(mean - 1 / 8.0);
        }
    }

    @Test
    void theLatticeDoesNotMoveWithTheStart() {
        double[] draws = coins(2000, 0.5);
        AimedBet bet = new AimedBet(0.25, 0.001);

        assertThat(bet.lowerBound(draws, 0.40037, 0.05))
                .isGreaterThan(0.45)
                .isEqualTo(bet.lowerBound(draws, 0.42071, 0.05));
    }

    private double[] coins(int count, double chance) {
        return random.doubles(count).map(u -> u < chance ? 1 : 0).toArray();
    }
}
