package dev.surety.certification;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.Offers;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.question.TrainTestSplit;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tries to get a wrong ACCEPT from policies that are no tables. */
class RuleSoundnessTest {
    private static final Rules OLD = Rules.always("a0");

    private static String arms(int arms, int rows, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, rows)
                .mapToObj(row -> "a" + random.nextInt(arms) + (random.nextBoolean() ? ",1" : ",0"))
                .collect(joining("\n", "action,reward\n", ""));
    }

    private static long count(int logs, IntPredicate wrong) {
        return IntStream.range(0, logs).filter(wrong).count();
    }

    /** All arms are equal, so every ACCEPT is wrong. */
    @Test
    @Tag("simulation")
    void pickingTheWinningArmStaysWithinTheRiskAndAFalsePromiseDoesNot() {
        Function<Boolean, Long> wrong = admitted -> count(100, seed -> {
            LogFiles.Uploaded log = LogFiles.upload(arms(8, 1600, seed), "");
            return IntStream.range(1, 8)
                    .anyMatch(arm -> Cases.certify(
                                    log,
                                    OLD,
                                    Rules.always("a" + arm),
                                    "evenSplit",
                                    true,
                                    "confidence",
                                    0.8,
                                    "candidateSawData",
                                    admitted)
                            .accepted());
        });

        assertThat(wrong.apply(true)).isLessThanOrEqualTo(20);
        assertThat(wrong.apply(false)).isGreaterThan(30);
    }

    @Test
    void withTwoArmsThePromiseChangesNothing() {
        LogFiles.Uploaded log = LogFiles.upload(arms(2, 2000, 1), "");

        assertThat(Cases.certify(log, OLD, Rules.always("a1"), "evenSplit", true)
                        .bound())
                .isEqualTo(Cases.certify(log, OLD, Rules.always("a1"), "evenSplit", true, "candidateSawData", false)
                        .bound());
    }

    /** The rule differs only in a state that one episode in 500 reaches, where it loses all. Most logs never show that state. */
    @ParameterizedTest
    @ValueSource(strings = {"AUTO", "WORST_CASE", "REPLAY", "FLOW", "PAIRED"})
    void aRuleIsNotTakenToAgreeWhereTheLogNeverWent(String check) {
        PolicyDefinition rule = Cases.policy("when,action\nstate = 'rare',a1\n,a0\n");
        LogFiles.Uploaded log = LogFiles.upload(
                "state,action,reward,propensity\n" + "usual,a0,1,0.5\nusual,a1,0,0.5\n".repeat(100), "");
        PolicyDefinition baseline = check.equals("WORST_CASE") ? Cases.policy("state,action\nusual,a0\n") : OLD;

        Cases.Result result =
                Cases.certify(log, baseline, rule, "candidateSawData", false, "check", check, "margin", -0.001);

        assertThat(result.bound()).isLessThan(-0.002);
        assertThat(result.certificate().assumptions())
                .noneMatch(premise -> premise.code().equals("UNLISTED_STATES"));
    }

    @Test
    void norWhereNoRowHasSuchFeatures() {
        LogFiles.Uploaded log =
                LogFiles.upload("age,action,reward\n" + "30,a0,1\n40,a1,0\n".repeat(100), "features=age");

        Cases.Result result = Cases.certify(
                log,
                OLD,
                Cases.policy("when,action\nage > 90,a1\n,\n"),
                "candidateSawData",
                false,
                "evenSplit",
                true,
                "margin",
                -0.001);

        assertThat(result.bound()).isLessThan(-0.002);
    }

    /** The model gives 0.3 to an action that the log lacks, which pays nothing. Among the logged ones it takes the better. */
    @Test
    @Tag("simulation")
    void probabilitiesThatLeaveTheLogAreValuedAtTheirWorst() {
        ExternalPolicy model = new ExternalPolicy("0".repeat(64), "p", true);
        DoubleFunction<Long> misses = mass -> count(100, seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            String log = IntStream.range(0, 3000)
                    .mapToObj(row -> random.nextBoolean()
                            ? "a0,%s,0".formatted(random.nextDouble() < 0.5)
                            : "a1,%s,%s".formatted(random.nextDouble() < 0.6, mass))
                    .collect(joining("\n", "action,reward,p\n", ""));
            return Cases.certify(
                                    LogFiles.upload(log, "scores=p"),
                                    OLD,
                                    model,
                                    "candidateSawData",
                                    false,
                                    "evenSplit",
                                    true,
                                    "confidence",
                                    0.8)
                            .bound()
                    > 0.6 * mass - 0.5;
        });

        assertThat(misses.apply(0.7)).isLessThanOrEqualTo(25);
        assertThat(misses.apply(1)).isBetween(3L, 25L);
    }

    @Test
    void probabilitiesOnLongerEpisodesStayWithinTheRiskAtADiscountOfZero() {
        assertThat(count(40, seed -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    String log = IntStream.range(0, 2000)
                            .mapToObj(row -> {
                                int action = random.nextInt(2);
                                return "%d,%d,a%d,%d,%d,%d"
                                        .formatted(row / 2, row % 2, action, random.nextInt(2), row % 2, action);
                            })
                            .collect(joining("\n", "episode,step,action,reward,terminal,p\n", ""));
                    return Cases.certify(
                                    LogFiles.upload(log, "scores=p"),
                                    OLD,
                                    new ExternalPolicy("0".repeat(64), "p", true),
                                    "candidateSawData",
                                    false,
                                    "evenSplit",
                                    true)
                            .accepted();
                }))
                .isLessThanOrEqualTo(4);
    }

    @Test
    void aScoreThatCopiesTheLoggedActionIsCaught() {
        String log = arms(2, 2000, 3).replaceFirst("reward", "reward,pick,p").replaceAll("(a\\d),(\\d)", "$1,$2,$1,1");

        for (ExternalPolicy model : List.of(
                new ExternalPolicy("0".repeat(64), "pick", false), new ExternalPolicy("0".repeat(64), "p", true))) {
            Cases.Result result = Cases.certify(
                    LogFiles.upload(log, "scores=pick,p"),
                    OLD,
                    model,
                    "candidateSawData",
                    false,
                    "evenSplit",
                    true,
                    "margin",
                    -0.1);
            assertThat(result.accepted()).isFalse();
            assertThat(result.certificate().findings()).isNotEmpty();
        }
    }

    /** Two steps, in which a1 pays only if it matches a feature that the state does not hold. The rule's return is 1.2, and the baseline's 0.8. */
    @Test
    void episodesAreReweightedByTheirFeaturesAndScores() {
        SplittableRandom random = new SplittableRandom(4);
        String log = IntStream.range(0, 8000)
                .mapToObj(row -> {
                    int x = random.nextInt(2);
                    int action = random.nextInt(2);
                    return "%d,%d,%d,a%d,%s,%d,a%d,%d"
                            .formatted(
                                    row / 2,
                                    row % 2,
                                    x,
                                    action,
                                    random.nextDouble() < (action == 0 ? 0.4 : 0.8 * x),
                                    row % 2,
                                    x,
                                    action == x ? 1 : 0);
                })
                .collect(joining("\n", "episode,step,x,action,reward,terminal,pick,p\n", ""));

        for (PolicyDefinition candidate : List.of(
                Cases.policy("when,action\nx = 1,a1\n,a0\n"),
                new ExternalPolicy("0".repeat(64), "pick", false),
                new ExternalPolicy("0".repeat(64), "p", true))) {
            Cases.Result result = Cases.certify(
                    LogFiles.upload(log, "features=x&scores=pick,p"),
                    OLD,
                    candidate,
                    "candidateSawData",
                    false,
                    "evenSplit",
                    true,
                    "discount",
                    1,
                    "returnRange",
                    Map.of("min", 0, "max", 2));
            assertThat(result.accepted()).isTrue();
            assertThat(result.bound()).isBetween(0.1, 0.42);
            assertThat(result.certificate().check().assumesMarkov()).isFalse();
            assertThat(result.certificate().estimates().gain()).isCloseTo(0.4, within(0.08));
        }
    }

    @Test
    void learnedRulesFindMostOfTheGain() {
        Cases.Result result = Cases.certify(
                LogFiles.upload(Offers.log(60_000, 12, 1, true), Offers.query(12)), Rules.always("none"), null);

        assertThat(result.accepted()).isTrue();
        assertThat(Offers.shareOfGain((Rules) result.candidate())).isGreaterThan(0.8);
        assertThat(((Rules) result.candidate()).list()).hasSizeLessThan(6);
    }

    @Test
    @Tag("simulation")
    void learnedRulesAreCheckedOnlyOnRowsThatTheyHaveNotSeen() {
        LogFiles.Uploaded log = LogFiles.upload(
                Offers.log(2000, 3, 1, false),
                Offers.query(3).replace("spent,", "spent,id,") + "&compute=id:spent * 1000 + recency");
        TrainTestSplit split = Cases.study(log, Rules.always("none"), null).split();
        Function<LoadedLog, List<Double>> ids =
                part -> IntStream.range(0, part.log().rows())
                        .mapToObj(part.extras().features().get("id")::number)
                        .sorted()
                        .toList();

        assertThat(Stream.concat(
                                ids.apply(split.training().rows()).stream(),
                                ids.apply(split.test().rows()).stream())
                        .sorted()
                        .toList())
                .isEqualTo(ids.apply(new LoadedLog(log.log(), log.extras())));
        assertThat(count(
                        60,
                        seed -> Cases.certify(
                                        LogFiles.upload(Offers.log(3000, 12, seed, false), Offers.query(12)),
                                        Rules.always("none"),
                                        null,
                                        "confidence",
                                        0.8)
                                .accepted()))
                .isLessThanOrEqualTo(12);
    }
}
