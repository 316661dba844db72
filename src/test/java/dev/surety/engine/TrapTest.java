package dev.surety.engine;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Trap;
import dev.surety.support.Chance;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TrapTest {

    private static final int LOGS = 60;
    private static final double RISK = 0.2;

    /** The naive approach is one cheap request, so it gets more logs, on which it must be shown to exceed the risk. */
    private static final int NAIVE_LOGS = 120;

    /**
     * The tail at the whole risk would let two logs in five through. Every candidate of a trap loses, so a sound check
     * stays far below its risk, and is held to the tail at a quarter of it.
     */
    private static final int MOST_ACCEPTS = Chance.mostMisses(LOGS, RISK / 4);

    static Stream<Named<Trap>> traps() {
        return Trap.all().stream().map(trap -> Named.of(trap.name(), trap));
    }

    @ParameterizedTest
    @MethodSource("traps")
    @Tag("simulation")
    void bitesTheNaiveApproachAndNoCheck(Trap trap) {
        assertThat(trap.bites(NAIVE_LOGS)).isGreaterThan(Chance.mostMisses(NAIVE_LOGS, RISK));
        Map<String, Long> accepts = trap.requests().entrySet().parallelStream()
                .collect(toMap(Map.Entry::getKey, request -> trap.wrongAccepts(request.getValue(), RISK, LOGS)));

        assertThat(accepts)
                .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MOST_ACCEPTS));
    }
}
