package dev.surety.certification;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.Courses;
import dev.surety.engine.Assumption;
import dev.surety.engine.Certificate;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Range;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.report.CertificationResult;
import dev.surety.support.Chance;
import dev.surety.support.Tables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Questions about an episode's first so many steps, from a file to a certificate. */
class HorizonTest {
    private static final String LOG = Courses.USUAL.log(3000, 1);
    private static final double GAIN = Courses.USUAL.gain(Cases.policy(Courses.TUTOR_ONCE));

    @Test
    void aCappedRuleIsProvedWithoutStatesOrARangeOfReturns() {
        CertificationResult result = explain(LOG, Courses.QUERY, Courses.TUTOR_ONCE);
        Certificate certificate = result.certificate();
        assertThat(certificate.check()).isEqualTo(Check.STEPWISE);
        assertThat(certificate.guarantee()).isEqualTo(Guarantee.FINITE_SAMPLE);
        assertThat(certificate.bounds().improvement()).isBetween(GAIN / 3, GAIN);
        assertThat(certificate.estimates().gain()).isCloseTo(GAIN, within(0.3));
        assertThat(certificate.reason()).contains("return over 8 steps");
        assertThat(certificate.assumptions())
                .extracting(Assumption::code)
                .contains("HORIZON", "LOGGER_TABLE")
                .doesNotContain("MARKOV", "RETURN_RANGE");
        assertThat(result.problem().returnRange()).isEqualTo(new Range(-2.4, 8));
        long affected = LOG
                .lines()
                .skip(1)
                .map(row -> row.split(",", -1))
                .collect(Collectors.groupingBy(row -> row[0]))
                .values()
                .stream()
                .filter(rows -> IntStream.range(0, rows.size())
                        .anyMatch(week -> Integer.parseInt(rows.get(week)[3]) >= 2
                                && rows.stream().limit(week).noneMatch(row -> row[5].equals("tutor"))))
                .count();
        assertThat(result.shareAffected()).isEqualTo((double) affected / 3000);
    }

    @Test
    void neitherTheOrderOfTheRowsNorRowsBeyondTheHorizonMoveTheBound() {
        List<String> rows = new ArrayList<>(LOG.lines()
                .skip(1)
                .filter(row -> Integer.parseInt(row.split(",", -1)[1]) < 5)
                .toList());
        Collections.shuffle(rows, new Random(1));
        assertThat(Courses.certify(Courses.HEADER + String.join("\n", rows), Courses.TUTOR_ONCE, "horizon", 5)
                        .bound())
                .isEqualTo(
                        Courses.certify(LOG, Courses.TUTOR_ONCE, "horizon", 5).bound());
    }

    @Test
    void theBoundLiesAboveTheTrueGainNoMoreOftenThanItsRisk() {
        int logs = 60;
        long misses = IntStream.range(0, logs)
                .filter(seed -> Courses.certify(Courses.USUAL.log(500, seed), Courses.TUTOR_ONCE, "confidence", 0.8)
                                .bound()
                        > GAIN)
                .count();
        assertThat(misses).isBetween(1L, (long) Chance.mostMisses(logs, 0.2));
    }

    @Test
    void rulesAreLearnedWithTheirCapAndReallyGain() {
        Cases.Result learned = Courses.certify(Courses.USUAL.log(5000, 2), null);
        assertThat(learned.accepted()).isTrue();
        assertThat(Tables.text(learned.candidate()))
                .contains("times(action = 'tutor')")
                .endsWith("minutes < 15,reminder,1\n,none,1\n");
        assertThat(Courses.USUAL.gain(learned.candidate())).isGreaterThan(Math.max(learned.bound(), 0.7 * GAIN));
    }

    @Test
    void nothingIsLearnedFromNoise() {
        int logs = 25;
        assertThat(IntStream.range(0, logs)
                        .filter(seed -> Courses.certify(new Courses(0, 0.3).log(600, seed), null)
                                .accepted())
                        .count())
                .isLessThanOrEqualTo(Chance.mostMisses(logs, 0.05));
    }

    @Test
    void aRuleThatFiresTooOftenIsGivenBackCapped() {
        String log = new Courses(0.5, 0.1).log(8000, 3);
        CertificationResult often = explain(log, Courses.QUERY, Courses.TUTOR);
        assertThat(often.certificate().verdict()).isEqualTo(Verdict.REJECT);
        assertThat(often.certificate().advice().summary()).contains("fire too often", "1 episode in 3");
        assertThat(often.capped().sha256())
                .isEqualTo(Cases.policy(Courses.TUTOR_ONCE).sha256());
        assertThat(Courses.certify(log, Tables.text(often.capped())).accepted()).isTrue();
        assertThat(explain(log, Courses.QUERY, Courses.TUTOR_ONCE, "margin", 5).capped())
                .as("a rule that has its cap")
                .isNull();
    }

    @Test
    void episodesThatAreCutOffCountAgainstTheCandidateAndTheAdviceSaysWhatTheLogSupports() {
        String log = Courses.USUAL.log(3000, 4, learner -> learner % 3 == 0 ? 5 : 8);
        Certificate cut = explain(log, Courses.QUERY, Courses.TUTOR_ONCE).certificate();
        assertThat(cut.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(cut.advice().summary())
                .contains("cut off before the horizon", "supports horizon: 5", "outcomeWindow");
        assertThat(cut.advice().dataFactor()).isNull();
        assertThat(Courses.certify(log, Courses.TUTOR_ONCE, "horizon", 5).accepted())
                .isTrue();
    }

    /** The second half of the learners get more exploration, or else those on a phone do. */
    @ParameterizedTest
    @ValueSource(strings = {"device", "time"})
    void aLoggerThatIsOneTableInEachOfAFewCellsStillGivesGuesses(String cause) {
        String bold = new Courses(1, 0.5).log(3000, 5);
        String log = Courses.HEADER.replace("\n", ",day\n")
                + Stream.of(LOG, bold)
                        .flatMap(part -> part.lines()
                                .skip(1)
                                .filter(row -> cause.equals("time") || row.contains("phone") == part.equals(bold))
                                .map(row ->
                                        (part.equals(bold) ? "b" : "a") + row + "," + (part.equals(bold) ? 100 : 0)))
                        .collect(joining("\n"));
        Certificate certificate = explain(
                        log, Courses.QUERY + (cause.equals("time") ? "&time=day" : ""), Courses.TUTOR_ONCE)
                .certificate();
        assertThat(certificate.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(certificate.assumptions())
                .anyMatch(premise -> premise.text().contains("told apart by")
                        && premise.text().contains(cause));
    }

    @Test
    void aFeatureThatWasMeasuredAfterTheActionIsFound() {
        // The tutor does nothing, and the feature tells of the week's drop-out, more readily after a tutor.
        SplittableRandom random = new SplittableRandom(6);
        String log = Courses.HEADER
                + new Courses(0, 0.3)
                        .log(6000, 6)
                        .lines()
                        .skip(1)
                        .map(row -> row.split(",", -1))
                        .map(row -> {
                            row[4] = row[8].equals("1") || (row[5].equals("tutor") && random.nextDouble() < 0.2)
                                    ? "idle"
                                    : "busy";
                            return String.join(",", row);
                        })
                        .collect(joining("\n"));
        assertThat(Courses.certify(log, Courses.TUTOR_ONCE, "margin", -1)
                        .certificate()
                        .findings())
                .extracting(PremiseFinding::code)
                .containsAnyOf(FindingCode.LATE_FEATURE, FindingCode.SAMPLE_RATIO_MISMATCH);
    }

    /** Each step's weight ignores later actions, so a harm that is booked on the first row would never count against them. */
    @Test
    void aRewardThatIsBookedOnAnEarlierRowIsFound() {
        SplittableRandom random = new SplittableRandom(7);
        StringBuilder log = new StringBuilder("episode,step,action,propensity,reward,terminal,x\n");
        for (int episode = 0; episode < 3000; episode++) {
            boolean pushed = random.nextBoolean();
            log.append("%d,0,wait,1,%d,0,0\n".formatted(episode, random.nextDouble() < (pushed ? 0.3 : 0.6) ? 1 : 0));
            log.append("%d,1,%s,0.5,%d,1,1\n"
                    .formatted(episode, pushed ? "push" : "wait", random.nextDouble() < (pushed ? 0.6 : 0.4) ? 1 : 0));
        }
        Certificate certificate = Cases.explain(
                        LogFiles.upload(log.toString(), "features=x"),
                        "action\nwait",
                        "when,action\nx = 1,push\n,",
                        "discount",
                        1,
                        "horizon",
                        2,
                        "candidateSawData",
                        false)
                .certificate();
        assertThat(certificate.bounds().improvement()).isPositive();
        assertThat(certificate.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(certificate.findings().get(0).text()).contains("rewards of earlier rows");
    }

    @Test
    void aHorizonDoesNotHideThatOnlyClosedCasesWereExported() {
        SplittableRandom random = new SplittableRandom(8);
        StringBuilder log = new StringBuilder("episode,time,action,propensity,reward,terminal\n");
        for (int episode = 0; episode < 3000; episode++) {
            double start = random.nextDouble(100);
            double end = start + random.nextDouble(60);
            if (end < 100) {
                log.append("%d,%s,%s,0.5,1,0\n%d,%s,a,1,0,1\n"
                        .formatted(episode, start, random.nextBoolean() ? "a" : "b", episode, end));
            }
        }
        assertThat(Cases.explain(
                                LogFiles.upload(log.toString(), "state="),
                                "action\na",
                                "action\nb",
                                "discount",
                                1,
                                "horizon",
                                1,
                                "margin",
                                -0.5)
                        .certificate()
                        .findings())
                .extracting(PremiseFinding::code)
                .contains(FindingCode.UNFINISHED_MISSING);
    }

    /** Investing pays nothing now and leads to the state that pays, so it gains from the second step on. The file has no propensities. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WORST_CASE", "REPLAY", "FLOW", "PAIRED", "IMPORTANCE_SAMPLING", "STEPWISE"})
    void everyCheckAnswersAboutTheHorizon(Check check) {
        SplittableRandom random = new SplittableRandom(9);
        StringBuilder log = new StringBuilder("episode,step,state,action,reward,terminal\n");
        for (int episode = 0; episode < 4000; episode++) {
            boolean rich = false;
            for (int step = 0; step < 4; step++) {
                boolean invests = random.nextBoolean();
                log.append("%d,%d,%s,%s,%s,0\n"
                        .formatted(
                                episode,
                                step,
                                rich ? "rich" : "poor",
                                invests ? "invest" : "cash",
                                rich ? 1 : invests ? 0 : 0.2));
                rich |= invests && random.nextDouble() < 0.8;
            }
        }
        LogFiles.Uploaded uploaded = LogFiles.upload(log.toString(), "");
        // Each step the candidate is still poor with the chance 0.2 of the step before, and the baseline earns 0.2.
        for (int horizon : new int[] {1, 3}) {
            double gain = IntStream.range(0, horizon)
                    .mapToDouble(step -> 1 - Math.pow(0.2, step) - 0.2)
                    .sum();
            Cases.Result result = Cases.certify(
                    uploaded,
                    Cases.policy("state,action\npoor,cash\nrich,cash"),
                    Cases.policy("state,action\npoor,invest\nrich,cash"),
                    "discount",
                    1,
                    "horizon",
                    horizon,
                    "check",
                    check,
                    "candidateSawData",
                    false,
                    "evenSplit",
                    check.assumesMarkov() ? null : true);
            assertThat(result.bound()).isBetween(gain - 0.8, gain);
            assertThat(result.certificate().estimates().gain()).isCloseTo(gain, within(0.2));
            assertThat(result.accepted()).isEqualTo(gain > 0);
        }
        if (check == Check.AUTO || check == Check.WORST_CASE) {
            Cases.Result proposed = Cases.certify(
                    uploaded,
                    Cases.policy("state,action\npoor,cash\nrich,cash"),
                    null,
                    "discount",
                    1,
                    "horizon",
                    4,
                    "check",
                    check);
            assertThat(proposed.accepted()).isTrue();
            assertThat(Tables.text(proposed.candidate()))
                    .contains("\npoor,invest,")
                    .doesNotContain("step");
        }
    }

    private static CertificationResult explain(String log, String query, String candidate, Object... fields) {
        return Cases.explain(LogFiles.upload(log, query), Courses.BASELINE, candidate, Courses.asking(fields));
    }
}
