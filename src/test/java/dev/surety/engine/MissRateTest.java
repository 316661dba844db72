package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.KnownGain;
import dev.surety.engine.check.Check;
import dev.surety.support.Chance;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Small runs of {@link MissBenchmark}. */
class MissRateTest {

    private static final double RISK = 0.2;

    static Stream<KnownGain> cases() {
        return Stream.of(KnownGain.worlds(), KnownGain.edges(), KnownGain.traps())
                .flatMap(List::stream);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aBoundLiesAboveTheTrueGainNoMoreOftenThanItsRisk(KnownGain each) {
        int logs = each.check() == Check.PAIRED ? 150 : 40;

        assertThat(each.misses(logs, RISK)).isLessThanOrEqualTo(Chance.mostMisses(logs, RISK));
    }

    /** So a bound that is a little too bold would show. */
    @Test
    void pairedUsesMostOfItsRisk() {
        assertThat(KnownGain.worlds().get(0).misses(600, RISK)).isBetween(80L, (long) Chance.mostMisses(600, RISK));
    }
}
