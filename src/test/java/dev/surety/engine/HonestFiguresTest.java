package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.Decisions;
import dev.surety.bench.PromiseBenchmark;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.method.Method;
import dev.surety.support.Ask;
import dev.surety.support.Export;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HonestFiguresTest {

    /** Twenty states with twenty actions, all alike. The best of each state looks about 0.15 better on the rows that chose it. */
    private static final Decisions NOISE = new Decisions(
            "noise",
            4000,
            Stream.generate(() -> DoubleStream.generate(() -> 0.05).limit(20).toArray())
                    .limit(20)
                    .toArray(double[][]::new),
            0,
            new double[] {1},
            1);

    @ParameterizedTest
    @CsvSource({"AUTO,false", "AUTO,true", "WORST_CASE,false", "REPLAY,false", "IMPORTANCE_SAMPLING,true"})
    @Tag("simulation")
    void noiseIsNotReadAsAGain(Check check, boolean propensities) {
        List<Certificate> results = LongStream.range(0, 20)
                .mapToObj(seed -> Ask.auto()
                        .check(check)
                        .withAdvice()
                        .on(
                                NOISE.draw(seed, propensities),
                                World.even(NOISE.draw(0, false).space()),
                                NOISE.declared()))
                .filter(result -> result.verdict() == Verdict.REJECT)
                .toList();

        assertThat(results)
                .hasSizeGreaterThan(15)
                .allMatch(result ->
                        result.advice().estimatedGain() == result.estimates().gain());
        assertThat(results.stream()
                        .mapToDouble(result -> result.estimates().gain())
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(0.015));
        assertThat(results)
                .filteredOn(result -> !result.advice().summary().contains("No gain is in sight"))
                .hasSizeLessThan(4);
    }

    @Test
    void aCandidateThatWasFittedToTheNoiseIsPromisedNothing() {
        Log log = NOISE.draw(1, false);
        Policy even = World.even(log.space());
        Policy fitted = Ask.by(Method.NOMINAL)
                .on(log, even, NOISE.declared())
                .candidate()
                .policy();

        Certificate result = Ask.about(fitted, true).withAdvice().on(log, even, NOISE.declared());

        assertThat(result.reason()).contains("on data that it may have seen");
        assertThat(result.advice().dataFactor()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"false,''", "true,''", "false,',0.5'"})
    void anActionThatWasNeverTriedIsNeitherBetterNorAMatterOfMoreData(boolean sawData, String propensity) {
        String rows = ("s,10,0" + propensity + "\n").repeat(80)
                + ("s,10,1" + propensity + "\n").repeat(20)
                + ("s,11,1" + propensity + "\n").repeat(100);
        Export export = Export.ofArms("state,action,reward" + (propensity.isEmpty() ? "\n" : ",propensity\n") + rows)
                .asking("s,10", "s,13", Export.ONE_STEP);

        Certificate result = export.uploaded()
                .apply(Ask.about(Tables.policy("s,13"), sawData).withAdvice());

        assertThat(result.estimates().gain()).isZero();
        assertThat(result.reason()).doesNotContain("looks better");
        assertThat(result.advice().dataFactor()).isNull();
        assertThat(result.advice().summary())
                .startsWith("More of this log cannot help")
                .contains("action \"13\"");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Tag("simulation")
    void thePromisedDataProvesTheGainSevenTimesInTen(boolean propensities) {
        Decisions world = new Decisions("arms", 600, new double[][] {{0.3, 0.36}}, 1, new double[] {1}, 1);

        PromiseBenchmark.Promises promises = PromiseBenchmark.promises(
                150,
                world.rows(),
                (rows, seed) -> Ask.about(world.candidate(), false)
                        .withAdvice()
                        .on(world.withRows(rows).draw(seed, propensities), world.baseline(), world.declared()));

        assertThat(promises.made()).isGreaterThan(5);
        assertThat(promises.kept()).isGreaterThanOrEqualTo((int) Math.ceil(0.7 * promises.made()));
    }
}
