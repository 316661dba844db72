package dev.surety.engine.advice;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.EverydayLogs;
import dev.surety.bench.OddLogs;
import dev.surety.bench.SoundLogs;
import dev.surety.engine.Certificate;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Ordering;
import dev.surety.support.Ask;
import dev.surety.support.Chance;
import dev.surety.support.Export;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FindingsTest {

    private static final Declarations DECLARED = new Declarations(0.5, new Range(0, 1), null, null);

    private final SplittableRandom random = new SplittableRandom(18);

    static Stream<Named<Function<Random, Problem>>> soundLogs() {
        return SoundLogs.all().entrySet().stream().map(kind -> Named.of(kind.getKey(), kind.getValue()));
    }

    @ParameterizedTest
    @MethodSource("soundLogs")
    @Tag("simulation")
    void soundLogsSeldomGiveOne(Function<Random, Problem> draw) {
        assertThat(random.longs(50)
                        .filter(seed -> !SoundLogs.findings(draw.apply(new Random(seed)))
                                .isEmpty())
                        .count())
                .isLessThanOrEqualTo(Chance.mostMisses(50, 1 / 200.0));
    }

    @Test
    void thePreviousStateMayPredictTheNextWithoutAnyReward() {
        Journal journal = new Journal();
        for (int episode = 0; episode < 300; episode++) {
            String first = random.nextBoolean() ? "x" : "y";
            journal.episode()
                    .step(first, "a", 0, "m", 1)
                    .step("m", "a", 0, random.nextDouble() < 0.5 ? first : random.nextBoolean() ? "x" : "y", 1);
        }

        assertThat(findings(journal.log())).singleElement().satisfies(finding -> {
            assertThat(finding.code()).isEqualTo(FindingCode.NOT_MARKOV);
            assertThat(finding.text()).contains("the previous state");
        });
    }

    /** No single segment has rows enough to show it. */
    @Test
    void aHiddenContextIsSeenAcrossManySegments() {
        Journal journal = new Journal();
        for (int row = 0; row < 6000; row++) {
            boolean keen = random.nextBoolean();
            boolean second = random.nextDouble() < (keen ? 0.8 : 0.2);
            journal.episode()
                    .step(
                            "s" + random.nextInt(300),
                            second ? "b" : "a",
                            coin(keen ? 0.45 : 0.25),
                            Journal.END,
                            second == keen ? 0.8 : 0.2);
        }

        assertThat(codes(journal.log())).containsExactly(FindingCode.HIDDEN_CONTEXT);
    }

    @Test
    void driftUnderASteadyLoggerOnlyWarns() {
        Journal journal = new Journal();
        IntStream.range(0, 1000).forEach(i -> journal.episode().step("s", "a", coin(0.3 + i / 2500.0), Journal.END, 1));
        Certificate certificate = Ask.auto().withAdvice().on(journal.timedLog(), Tables.policy("s,a"), Export.ONE_STEP);

        assertThat(codes(journal.timedLog())).isEmpty();
        assertThat(certificate.warnings()).singleElement().asString().startsWith("Outcomes change");
    }

    /** Each block of 200 rows favours one arm, too briefly for the test that settles the order. */
    @Test
    void driftIsSeenInShortCyclesToo() {
        Journal journal = new Journal();
        for (int row = 0; row < 60_000; row++) {
            boolean busy = row / 200 % 2 == 0;
            journal.episode()
                    .step(
                            "s",
                            random.nextDouble() < (busy ? 0.7 : 0.3) ? "b" : "a",
                            coin(busy ? 0.4 : 0.2),
                            Journal.END,
                            0.5);
        }

        assertThat(codes(journal.timedLog())).contains(FindingCode.DRIFT);
    }

    @Test
    void oneLongEpisodeCannotBeShuffledSoItsDriftIsAFinding() {
        Journal journal = new Journal().episode();
        IntStream.range(0, 8000)
                .forEach(i -> journal.step(
                        "s", random.nextBoolean() ? "a" : "b", coin(i / 1000 % 2 == 0 ? 0.5 : 0.2), "s", 0.5));

        assertThat(codes(journal.log())).contains(FindingCode.DRIFT);
    }

    @Test
    void propensitiesThatAreWrongAreSeenOverallInOneBlockAndOverWholeEpisodes() {
        Journal varying = new Journal();
        Journal switching = new Journal();
        Journal sticky = new Journal();
        for (int i = 0; i < 2000; i++) {

            varying.episode().step("s", random.nextBoolean() ? "a" : "b", 0, Journal.END, random.nextDouble(0.1, 0.3));
            switching.episode().step("s", i < 1000 ? "a" : "b", 0, Journal.END, 0.5);
            String arm = random.nextBoolean() ? "a" : "b";
            sticky.episode().step("s", arm, 0, "t", 0.5).step("t", arm, 0, Journal.END, 0.5);
        }

        for (Log log : List.of(varying.log(), switching.timedLog(), sticky.log())) {
            // A stated split that a block of time contradicts is a mismatch too, whichever check decides.
            Policy always = Tables.policy(log.space().size() == 1 ? "s,a" : "s,a\nt,a");
            assertThat(Ask.about(always, false)
                            .check(Check.IMPORTANCE_SAMPLING)
                            .withAdvice()
                            .on(log, World.even(log.space()), DECLARED)
                            .findings())
                    .extracting(PremiseFinding::code)
                    .isEqualTo(
                            log.time() == null
                                    ? List.of(FindingCode.WRONG_PROPENSITIES)
                                    : List.of(FindingCode.SAMPLE_RATIO_MISMATCH, FindingCode.WRONG_PROPENSITIES));
        }
        assertThat(Ask.auto()
                        .withAdvice()
                        .on(varying.log(), Tables.policy("s,a"), DECLARED)
                        .warnings())
                .anyMatch(text -> text.contains("varies"));
    }

    @Test
    void anArmThatLostRowsStopsTheMarkovChecksToo() {
        Export export = OddLogs.lostFailures(new EverydayLogs(1, 0));

        Certificate certificate = export.uploaded()
                .apply(export.aboutCandidate().check(Check.REPLAY).withAdvice());

        assertThat(certificate.findings())
                .extracting(PremiseFinding::code)
                .containsExactly(FindingCode.SAMPLE_RATIO_MISMATCH);
        assertThat(export.uploadedWith("propensity=")
                        .uploaded()
                        .apply(export.aboutCandidate().withAdvice())
                        .findings())
                .isEmpty();
    }

    /** B makes users "engaged", and those who are so anyway are the keen ones. */
    @Test
    void aStateThatWasMeasuredAfterTheActionStopsEveryCheck() {
        Journal journal = new Journal();
        for (int row = 0; row < 4000; row++) {
            boolean second = random.nextBoolean();
            journal.episode()
                    .step(
                            random.nextDouble() < (second ? 0.7 : 0.3) ? "engaged" : "idle",
                            second ? "b" : "a",
                            coin(0.3),
                            Journal.END,
                            0.5);
        }
        Problem problem = Problem.of(journal.log(), World.even(journal.log().space()), null, DECLARED);
        PremiseScreen screen = new PremiseScreen(problem, new Logging(false, false), Ordering.SHUFFLED, Progress.NONE);

        assertThat(List.of(Check.WORST_CASE, Check.REPLAY, Check.IMPORTANCE_SAMPLING))
                .allSatisfy(check -> assertThat(screen.against(check, problem.baseline(), row -> true))
                        .extracting(PremiseFinding::code)
                        .containsExactly(FindingCode.LATE_FEATURE));
    }

    @Test
    void aPremiseThatTheCheckDoesNotNeedIsNoFinding() {
        Export confounded = new EverydayLogs(1, 0.3).hiddenContext();
        Export inflated = new EverydayLogs(1, 0.3).droppedArm();
        BiFunction<Export, Check, Certificate> under = (export, check) ->
                export.uploaded().apply(export.aboutCandidate().check(check).withAdvice());

        assertThat(under.apply(confounded, Check.REPLAY).verdict()).isEqualTo(Verdict.REJECT);
        assertThat(under.apply(confounded, Check.AUTO))
                .extracting(Certificate::verdict, Certificate::check, Certificate::findings)
                .containsExactly(Verdict.ACCEPT, Check.PAIRED, List.of());
        assertThat(under.apply(inflated, Check.IMPORTANCE_SAMPLING).verdict()).isEqualTo(Verdict.REJECT);
        Certificate replayed = under.apply(inflated, Check.AUTO);
        assertThat(replayed.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(replayed.check().assumesMarkov()).isTrue();
        assertThat(replayed.warnings()).anyMatch(text -> text.contains("rows are missing"));
    }

    @Test
    void aWaiverLetsTheAcceptThroughAsConditionalAndOnlyIfTheFindingFires() {
        Export horizon = new EverydayLogs(1, 0).fixedHorizon();
        Export clean = new EverydayLogs(1, 0.2).daypartInState();

        Certificate stopped = horizon.uploaded()
                .apply(horizon.aboutCandidate().waive(FindingCode.DRIFT).withAdvice());
        assertThat(stopped.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(stopped.reason()).contains("NOT_MARKOV", "the step's number", "Add what is missing");
        assertThat(stopped.advice().dataFactor()).isNull();
        assertThat(stopped.warnings()).contains(stopped.findings().get(0).asWarning());
        assertThat(horizon.uploaded().apply(horizon.aboutCandidate().waive(FindingCode.NOT_MARKOV)))
                .extracting(Certificate::verdict, Certificate::guarantee)
                .containsExactly(Verdict.ACCEPT, Guarantee.CONDITIONAL);
        assertThat(clean.uploaded().apply(clean.aboutCandidate().waive(FindingCode.values())))
                .extracting(Certificate::verdict, Certificate::guarantee)
                .containsExactly(Verdict.ACCEPT, Guarantee.FINITE_SAMPLE);
    }

    @Test
    void episodesThatWereClosedAtTheExportAreAsBadAsMissingOnes() {
        Export export = new EverydayLogs(1, 0).tickets(true);

        assertThat(export.uploaded().apply(export.aboutCandidate().withAdvice()).findings())
                .extracting(PremiseFinding::code)
                .contains(FindingCode.UNFINISHED_MISSING);
    }

    @Test
    void rowsThatAJoinRepeatedAreNotCountedAsDecisions() {
        Export export = OddLogs.repeatedRows(new EverydayLogs(1, 0));

        assertThat(export.uploaded().apply(export.aboutCandidate().withAdvice()).findings())
                .extracting(PremiseFinding::code)
                .contains(FindingCode.RANDOMISED_BY_UNIT);
    }

    @Test
    void aProposalsWeightsAreJudgedOnlyOnRowsThatItWasNotFittedTo() {
        Journal journal = new Journal();
        for (int row = 0; row < 20_000; row++) {
            int action = random.nextInt(4);
            journal.episode()
                    .step("s" + random.nextInt(2000), "a" + action, coin(action == 0 ? 0.1 : 0.8), Journal.END, 0.25);
        }
        Policy baseline = Tables.policy(
                IntStream.range(0, 2000).mapToObj(state -> "s" + state + ",a0").collect(joining("\n")));

        Certificate certificate =
                Ask.by(Method.NOMINAL).check(Check.IMPORTANCE_SAMPLING).on(journal.log(), baseline, Export.ONE_STEP);

        assertThat(certificate.findings()).isEmpty();
        assertThat(certificate.verdict()).isEqualTo(Verdict.ACCEPT);
    }

    /** A user converts once at most, which the state does not record. The true range is [0, 1], and Markov paths would pass it. */
    @Test
    void aTrueRangeIsNotHeldAgainstImportanceSamplingWhenStatesAreNotMarkov() {
        Journal journal = new Journal();
        for (int user = 0; user < 3000; user++) {
            journal.episode();
            int converted = 0;
            for (int step = 0; step < 3; step++) {
                boolean second = random.nextBoolean();
                int paid = converted == 1 ? 0 : coin(second ? 0.9 : 0.02);
                converted += paid;
                journal.step("s", second ? "b" : "a", paid, step < 2 || user % 5 == 0 ? "s" : Journal.END, 0.5);
            }
        }

        Certificate certificate = Ask.about(Tables.policy("s,b"), false)
                .check(Check.IMPORTANCE_SAMPLING)
                .on(journal.log(), Tables.policy("s,a"), new Declarations(1, new Range(0, 1), new Range(0, 1), null));

        assertThat(certificate.verdict()).isEqualTo(Verdict.ACCEPT);
    }

    private int coin(double chance) {
        return random.nextDouble() < chance ? 1 : 0;
    }

    private static List<PremiseFinding> findings(Log log) {
        return SoundLogs.findings(Problem.of(log, World.even(log.space()), null, DECLARED));
    }

    private static List<FindingCode> codes(Log log) {
        return findings(log).stream().map(PremiseFinding::code).toList();
    }
}
