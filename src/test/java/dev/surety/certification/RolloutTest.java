package dev.surety.certification;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.CourseRollouts;
import dev.surety.bench.Courses;
import dev.surety.bench.Submission;
import dev.surety.engine.Assumption;
import dev.surety.engine.Certificate;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.kernel.TrialBatch;
import dev.surety.internal.question.Study;
import dev.surety.internal.report.CertificationResult;
import dev.surety.internal.search.TrialSearch;
import dev.surety.internal.search.TrialStep;
import dev.surety.support.Chance;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rollouts, from a file to a certificate. */
class RolloutTest {
    private static final String LOG = CourseRollouts.SOUND.log(2000, 1);
    private static final double GAIN = Courses.USUAL.gain(Cases.policy(Courses.TUTOR));

    @Test
    void theUncappedRulesAreProvedAndTheReturnsAreThoseOfWholeEpisodes() {
        CertificationResult result = explain(LOG, Courses.TUTOR);
        Certificate certificate = result.certificate();
        Map<String, Double> means = rows(LOG)
                .collect(Collectors.groupingBy(
                        row -> row[8],
                        Collectors.groupingBy(
                                row -> row[0], Collectors.summingDouble(row -> Double.parseDouble(row[6])))))
                .entrySet()
                .stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        arm -> arm.getValue().values().stream()
                                .mapToDouble(total -> total)
                                .average()
                                .orElseThrow()));

        assertThat(certificate.guarantee()).isEqualTo(Guarantee.FINITE_SAMPLE);
        assertThat(certificate.bounds().improvement()).isBetween(GAIN / 2, GAIN);
        assertThat(certificate.estimates().baseline()).isCloseTo(means.get("baseline"), within(0.2));
        assertThat(certificate.bounds().baseline()).isBetween(means.get("baseline"), means.get("baseline") + 0.7);
        assertThat(certificate.bounds().candidate()).isBetween(means.get("candidate") - 1, means.get("candidate"));
        assertThat(certificate.assumptions())
                .extracting(Assumption::code)
                .contains("ROLLOUT")
                .doesNotContain("PROPENSITIES", "ONE_STEP_EPISODES", "MARKOV");
        assertThat(result.draft().rewardRange()).isEqualTo(new Range(-0.3, 1));
        assertThat(result.shareAffected())
                .isEqualTo((double) rows(LOG)
                                .filter(row -> Integer.parseInt(row[3]) >= 2)
                                .map(row -> row[0])
                                .distinct()
                                .count()
                        / 2000);
        assertThat(CourseRollouts.certify(LOG, "relativeMargin", 0.02)
                        .certificate()
                        .metrics()
                        .get(0)
                        .margin())
                .isBetween(0.02 * means.get("baseline"), 0.024 * means.get("baseline"));
    }

    /** Rewards before the policies differ, and all rewards of the episodes in which they never do, are replaced by noise. */
    @Test
    void onlyWhatFollowsTheFirstDifferenceMovesTheBound() {
        Set<String> reached = new HashSet<>();
        SplittableRandom random = new SplittableRandom(2);
        String noisy = edited(LOG, row -> {
            if (Integer.parseInt(row[3]) >= 2) {
                reached.add(row[0]);
            }
            row[6] = reached.contains(row[0]) ? row[6] : "" + random.nextInt(2);
        });
        assertThat(CourseRollouts.certify(noisy).bound())
                .isEqualTo(CourseRollouts.certify(LOG).bound());
    }

    @Test
    void theBoundLiesAboveTheTrueGainNoMoreOftenThanItsRisk() {
        int logs = 60;
        assertThat(IntStream.range(0, logs)
                        .filter(seed -> CourseRollouts.certify(CourseRollouts.SOUND.log(300, seed), "confidence", 0.8)
                                        .bound()
                                > GAIN)
                        .count())
                .isBetween(1L, (long) Chance.mostMisses(logs, 0.2));
    }

    @ParameterizedTest
    @EnumSource(names = {"LATE_STARTERS", "LATER_HARM"})
    void aGainThatLaterWeeksTakeBackIsNotProved(CourseRollouts kind) {
        Certificate certificate = explain(kind.log(2000, 3), Courses.TUTOR).certificate();
        assertThat(certificate.bounds().improvement()).isLessThan(-0.5);
        assertThat(certificate.advice().summary()).contains("cut off before the horizon", "supports horizon: 5");
    }

    @Test
    void episodesInWhichThePoliciesNeverDifferedProveNoSmallMargin() {
        Certificate certificate = explain(
                        CourseRollouts.SOUND.log(200, 4).replace(",tutor,", ",none,"),
                        "when,action\nminutes > 999,tutor\n,",
                        "margin",
                        -0.01)
                .certificate();
        assertThat(certificate.bounds().improvement()).isLessThan(-0.01);
    }

    @Test
    void straysAreNamedAndNeverDropped() {
        String log = CourseRollouts.STRAYS.log(2000, 5);
        List<String[]> rows = rows(log).toList();
        int first = IntStream.range(0, rows.size())
                .filter(row -> rows.get(row)[5].equals("tutor") && Integer.parseInt(rows.get(row)[3]) < 2)
                .findFirst()
                .orElseThrow();
        Certificate stopped = explain(log, Courses.TUTOR, "margin", -5).certificate();
        assertThat(stopped.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(stopped.findings().get(0).code()).isEqualTo(FindingCode.NOT_FOLLOWED);
        assertThat(stopped.findings().get(0).text())
                .contains("\"tutor\" in the new policy's arm on row " + Figures.count(first + 1L) + " of");

        CertificationResult waived = explain(log, Courses.TUTOR, "margin", -5, "waive", List.of("NOT_FOLLOWED"));
        assertThat(waived.certificate().verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(waived.certificate().guarantee()).isEqualTo(Guarantee.CONDITIONAL);
        assertThat(waived.shareAffected()).isEqualTo(1);
    }

    @Test
    void aRandomRuleThatRanWithOtherChancesIsFound() {
        String half = "when,action,probability\nmissed >= 2,tutor,0.5\nmissed >= 2,,0.5\n,,1";
        assertThat(explain(LOG, half).certificate().findings())
                .extracting(PremiseFinding::text)
                .anyMatch(text -> text.contains("with a chance of 0.5"));
    }

    @Test
    void anArmThatLosesAffectedEpisodesIsFound() {
        Set<String> lost = rows(LOG)
                .filter(row -> row[5].equals("tutor") && row[0].hashCode() % 2 == 0)
                .map(row -> row[0])
                .collect(Collectors.toSet());
        String log = LOG.lines()
                .filter(line -> !lost.contains(line.split(",", -1)[0]))
                .collect(joining("\n"));
        assertThat(CourseRollouts.certify(log).certificate().findings())
                .extracting(PremiseFinding::code)
                .contains(FindingCode.SAMPLE_RATIO_MISMATCH);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 100})
    void aShareThatWasRaisedIsReadFromTheLog(int stages) {
        String log = CourseRollouts.SOUND.log(
                4000, 6, learner -> 0.2 + 0.4 * Math.floor(learner * stages / 4000.0) / stages);
        Cases.Result result = Cases.certify(
                LogFiles.upload(log, CourseRollouts.QUERY + "&armShare=share"),
                Cases.policy(Courses.BASELINE),
                Cases.policy(Courses.TUTOR),
                Courses.asking());
        assertThat(result.accepted()).isTrue();
        assertThat(result.certificate().estimates().gain()).isCloseTo(GAIN, within(0.2));
    }

    @Test
    void aGuardrailHasItsOwnOutcomeAndSegment() {
        Cases.Result result = Cases.certify(
                LogFiles.upload(edited(LOG, row -> row[9] = row[7]), CourseRollouts.QUERY + "&metrics=share"),
                Cases.policy(Courses.BASELINE),
                Cases.policy(Courses.TUTOR),
                Courses.asking(
                        "rolloutShare",
                        0.5,
                        "guardrails",
                        List.of(Map.of(
                                "metric",
                                "share",
                                "lowerIsBetter",
                                true,
                                "range",
                                Submission.UNIT,
                                "margin",
                                -0.1,
                                "where",
                                "device = 'phone'"))));
        assertThat(result.accepted()).isTrue();
        assertThat(result.guardrails().get(0).estimate()).as("fewer drop out").isBetween(0.08, 0.3);
    }

    /** It is a whole return, and the test is of what follows the first difference. */
    @Test
    void aDeclaredReturnOfTheBaselineIsRefused() {
        assertThatThrownBy(() -> CourseRollouts.certify(LOG, "baselineReturn", 5.6))
                .hasMessageContaining("measures the baseline's return itself");
    }

    @Test
    void aSegmentIsNotProvedUnchangedOnceStraysAreWaived() {
        String log = IntStream.range(0, 2000)
                .mapToObj(i -> "%d,%s,%d,%s"
                        .formatted(
                                i / 2 % 2,
                                i % 2 == 0 ? "a" : "b",
                                i % 4 == 1 ? 0 : 1,
                                i % 2 == 0 ? "baseline" : "candidate"))
                .collect(joining("\n", "x,action,reward,arm\n", ""));
        Cases.Result result = Cases.certify(
                LogFiles.upload(log, "features=x&arm=arm"),
                Cases.policy("action\na"),
                Cases.policy("when,action\nx = 1,b\n,"),
                "rolloutShare",
                0.5,
                "margin",
                -1,
                "waive",
                List.of("NOT_FOLLOWED"),
                "guardrails",
                List.of(Map.of("where", "x = 0", "margin", -0.01)));
        assertThat(result.guardrails().get(0).lowerBound()).isLessThan(-0.9);
    }

    /** Cut-off episodes count at their worst for a gain, and must count at their best before they prove harm. */
    @Test
    void aTrialTakesNoCutOffEpisodeForHarm() {
        assertThat(trial(CourseRollouts.LATER_HARM.log(2000, 7)).harm()).isNull();
        TrialStep sound = trial(LOG);
        assertThat(sound.accepted()).isNotNull();
        assertThat(sound.look().outcomes().get(0).baseline()).isBetween(5.2, 6.2);
        assertThat(trial(edited(
                                LOG,
                                row -> row[6] =
                                        row[5].equals("tutor") ? "-0.3" : row[8].equals("candidate") ? "0" : row[6]))
                        .harm())
                .isNotNull();
    }

    private static TrialStep trial(String log) {
        LogFiles.Uploaded uploaded = LogFiles.upload(log, CourseRollouts.QUERY);
        Study study = Cases.study(
                uploaded,
                Cases.policy(Courses.BASELINE),
                Cases.policy(Courses.TUTOR),
                Courses.asking("rolloutShare", 0.5));
        TrialBatch batch = TrialBatch.of(
                study.question(),
                study.policies(),
                new LoadedLog(uploaded.log(), uploaded.extras()),
                study.facts(),
                Instant.EPOCH,
                Duration.ofDays(7),
                Progress.NONE);
        return TrialSearch.step(batch, batch.firstState(), List::of, Progress.NONE);
    }

    private static CertificationResult explain(String log, String candidate, Object... fields) {
        return Cases.explain(
                LogFiles.upload(log, CourseRollouts.QUERY),
                Courses.BASELINE,
                candidate,
                Courses.asking(ArrayUtils.addAll(new Object[] {"rolloutShare", 0.5}, fields)));
    }

    private static Stream<String[]> rows(String log) {
        return log.lines().skip(1).map(line -> line.split(",", -1));
    }

    private static String edited(String log, Consumer<String[]> edit) {
        List<String[]> rows = rows(log).toList();
        rows.forEach(edit);
        return rows.stream()
                .map(row -> String.join(",", row))
                .collect(joining("\n", log.lines().findFirst().orElseThrow() + "\n", ""));
    }
}
