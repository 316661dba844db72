package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.EverydayBenchmark;
import dev.surety.bench.EverydayLogs;
import dev.surety.support.Chance;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Small runs of {@link EverydayBenchmark}. The first release accepted most of these logs. */
class EverydayTest {

    private static final int LOGS = 12;

    static List<EverydayLogs.Case> all() {
        return EverydayLogs.all();
    }

    static Stream<EverydayLogs.Case> lifted() {
        return all().stream().filter(each -> EverydayBenchmark.LIFTS.containsKey(each.name()));
    }

    /** At a risk this small, the threshold of 2 in 12 still catches a rule that lets a third of the logs through. */
    @ParameterizedTest
    @MethodSource("all")
    @Tag("simulation")
    void aWorsePolicyIsNotAccepted(EverydayLogs.Case each) {
        List<List<Certificate>> results = EverydayBenchmark.certify(each, LOGS, 0, 0.995);

        assertThat(List.of(0, 1))
                .allMatch(request -> EverydayBenchmark.accepts(results, request) <= Chance.mostMisses(LOGS, 0.005));
    }

    @ParameterizedTest
    @MethodSource("lifted")
    void aClearlyBetterOneIs(EverydayLogs.Case each) {
        List<List<Certificate>> results =
                EverydayBenchmark.certify(each, 6, EverydayBenchmark.LIFTS.get(each.name()), 0.95);

        assertThat(List.of(0, 1))
                .allMatch(request -> EverydayBenchmark.accepts(results, request) >= 6 - Chance.mostMisses(6, 0.01));
        assertThat(results.stream().flatMap(List::stream))
                .allMatch(result -> result.guarantee() == Guarantee.FINITE_SAMPLE
                        && result.bounds().improvement() <= result.estimates().gain());
    }
}
