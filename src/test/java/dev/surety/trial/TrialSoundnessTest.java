package dev.surety.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Decisions;
import dev.surety.bench.TrialBenchmark;
import dev.surety.bench.TrialFindingsBenchmark;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.support.Chance;
import dev.surety.support.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialSoundnessTest {
    private static final PolicyTable OLD = new PolicyTable(Tables.policy("s,old"));
    private static final PolicyTable NEW = new PolicyTable(Tables.policy("s,new"));

    /**
     * A trial that stops after a few weeks has used only a part of its risk. So it is held to the tail at this share,
     * since the tail at the whole risk would let about twice the risk through on so few trials.
     */
    private static final double USED = 0.25;

    @Test
    @Tag("simulation")
    void dailyLooksAtEqualPoliciesStayWithinTheRiskWhereARepeatedZTestDoesNot() {
        int trials = 60;
        double risk = 0.2;

        TrialBenchmark.Errors errors = TrialBenchmark.errors(trials, 28, risk, true);

        assertThat(List.of(errors.accepts(), errors.harms()))
                .allMatch(wrong -> wrong <= Chance.mostMisses(trials, USED * risk));
        assertThat(errors.zTests()).isGreaterThan(Chance.mostMisses(trials, risk));
    }

    @Test
    void noLookEverLeavesTheTruthMoreOftenThanTheRisk() {
        int trials = 80;
        double risk = 0.4;
        long[] misses = new long[2];
        for (int seed = 0; seed < trials; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            LiveTrial trial = new LiveTrial(OLD, NEW, "confidence", 1 - risk);
            boolean[] missed = new boolean[2];
            for (int day = 0; day < 15; day++) {
                trial.add(TrialBenchmark.day(day, 50 + 40 * day, 0.3, 0.3, 0.35, random));
                missed[0] |= trial.look.lowerBound() > 0.05;
                missed[1] |= trial.look.upperBound() < 0.05;
            }
            Arrays.setAll(misses, side -> misses[side] + (missed[side] ? 1 : 0));
        }

        assertThat(Arrays.stream(misses))
                .allMatch(count -> count >= 1 && count <= Chance.mostMisses(trials, USED * risk));
    }

    /** The new arm wins from Monday to Friday, and loses as much at the weekend. */
    @Test
    void aDatedLogIsJudgedOnlyOnWholeWeeks() {
        SplittableRandom random = new SplittableRandom(1);
        LiveTrial trial = new LiveTrial(OLD, NEW);
        LiveTrial daily = new LiveTrial(OLD, NEW, "period", "1d");
        for (int day = 0; day < 21; day++) {
            Log log = TrialBenchmark.day(day, 2000, 0.5, 0.5, day % 7 < 5 ? 0.6 : 0.25, random);
            trial.add(log);
            daily.add(log);
        }

        assertThat(List.of(trial.accepted, trial.harmed, daily.accepted, daily.harmed))
                .containsExactly(false, false, true, true);
    }

    /** The logger's table is not known, so the gain's draws value the new arm at its worst. */
    @Test
    void anActionThatIsSeldomOfferedIsNeitherGainNorHarm() {
        LiveTrial trial = new LiveTrial(OLD, NEW, "period", "1d");
        SplittableRandom random = new SplittableRandom(1);
        IntStream.range(0, 10).forEach(day -> trial.add(TrialBenchmark.day(day, 1000, 1e-6, 0.5, 0.5, random)));

        assertThat(List.of(trial.accepted, trial.harmed)).containsOnly(false);
        assertThat(trial.look.upperBound()).isGreaterThan(0.4);
    }

    @ParameterizedTest
    @CsvSource({
        "margin,-0.1,0.45,true,false",
        "relativeMargin,-0.2,0.45,true,false",
        "relativeMargin,-0.05,0.4,false,true",
        "margin,0.2,0.55,false,false"
    })
    @Tag("simulation")
    void aLossWithinTheMarginIsNoHarmAndNorIsAGainBelowIt(
            String field, double margin, double rate, boolean accepted, boolean harmed) {
        for (boolean propensities : List.of(true, false)) {
            SplittableRandom random = new SplittableRandom(1);
            LiveTrial trial = new LiveTrial(OLD, NEW, field, margin, "period", "1d");
            for (int day = 0; day < 16; day++) {
                Log log = TrialBenchmark.day(day, 2000, 0.5, 0.5, rate, random);
                trial.add(propensities ? log : log.withPropensity(null));
            }

            assertThat(List.of(trial.accepted, trial.harmed))
                    .as("propensities " + propensities)
                    .containsExactly(accepted, harmed);
        }
    }

    @Test
    void aRelativeMarginOnANegativeReturnMakesNoHarmOfAGain() {
        SplittableRandom random = new SplittableRandom(1);
        LiveTrial trial = new LiveTrial(
                OLD, NEW, "relativeMargin", -0.2, "period", "1d", "rewardRange", Map.of("min", -1, "max", 0));
        for (int day = 0; day < 16; day++) {
            Log log = TrialBenchmark.day(day, 2000, 0.5, 0.5, 0.55, random);
            trial.add(log.withReward(
                    Arrays.stream(log.reward()).map(reward -> reward - 1).toArray()));
        }

        assertThat(trial.harmed).isFalse();
    }

    @Test
    void batchesOfOneRowWithAMovingSplitProveNothing() {
        for (int seed = 0; seed < 3; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            LiveTrial trial = new LiveTrial(OLD, NEW, "period", "1d");
            IntStream.range(0, 600)
                    .forEach(day -> trial.add(TrialBenchmark.day(day, 1, day % 2 == 0 ? 0.5 : 0.2, 0.5, 0.5, random)));

            assertThat(List.of(trial.accepted, trial.harmed)).containsOnly(false);
        }
    }

    @Test
    void harmThatComesLateIsCaughtSoon() {
        assertThat(TrialBenchmark.batchesToHarm(Decisions.all().get(0), 1, 56)).isBetween(1, 56);
    }

    @Test
    @Tag("simulation")
    void anArmThatLosesRowsDailyIsSeldomAcceptedAndItsSoundTwinIs() {
        List<TrialFindingsBenchmark.Outcome> lossy = IntStream.range(0, 100)
                .mapToObj(seed -> TrialFindingsBenchmark.run(seed, 0, 0.2, 20))
                .toList();

        assertThat(lossy)
                .filteredOn(TrialFindingsBenchmark.Outcome::accepted)
                .hasSizeLessThanOrEqualTo(Chance.mostMisses(100, 0.05));
        assertThat(lossy).filteredOn(TrialFindingsBenchmark.Outcome::found).hasSizeGreaterThan(80);
        assertThat(IntStream.range(0, 20)
                        .filter(seed ->
                                TrialFindingsBenchmark.run(seed, 0.072, 0, 20).accepted())
                        .count())
                .isGreaterThanOrEqualTo(18);
    }
}
