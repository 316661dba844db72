package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Trap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TrapTest {

    private static final int LOGS = 30;

    static Stream<Named<Trap>> traps() {
        return Trap.all().stream().map(trap -> Named.of(trap.name(), trap));
    }

    @ParameterizedTest
    @MethodSource("traps")
    void bitesTheNaiveApproachAndNoCheck(Trap trap) {
        assertThat(trap.bites(LOGS)).isGreaterThan(LOGS / 3);
        trap.requests()
                .forEach((name, ask) ->
                        assertThat(trap.wrongAccepts(ask, 0.2, LOGS)).as(name).isLessThanOrEqualTo(LOGS / 5));
    }
}
