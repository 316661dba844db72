package dev.surety.certification;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.CourseRollouts;
import dev.surety.bench.Courses;
import dev.surety.bench.Storefronts;
import dev.surety.engine.Assumption;
import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.kernel.EvidenceVersion;
import dev.surety.internal.kernel.RunningTrial;
import dev.surety.internal.kernel.TrialBatch;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.question.Family;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Study;
import dev.surety.internal.report.CertificationResult;
import dev.surety.support.Chance;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;

/** Covariates, upper bounds and ratios, against the textbook estimators on the same rows. */
class ScorecardTest {
    private static final String LOG = Storefronts.USUAL.log(40_000, 1, 0);
    private static final List<String[]> ROWS =
            LOG.lines().skip(1).map(line -> line.split(",", -1)).toList();

    @Test
    void lastMonthsSpendingNarrowsTheBoundAsCupedDoes() {
        SimpleRegression fit = new SimpleRegression();
        ROWS.forEach(row -> fit.addData(Double.parseDouble(row[3]), Double.parseDouble(row[1])));
        ToDoubleFunction<String[]> rest =
                row -> Double.parseDouble(row[1]) - fit.getSlope() * Double.parseDouble(row[3]);
        double error = Math.sqrt(varianceOfMean("B", rest) + varianceOfMean("A", rest));
        Certificate adjusted = Storefronts.ask(LOG, "before", "B").certificate();
        Certificate plain = Storefronts.ask(LOG, "", "B").certificate();

        assertThat(adjusted.estimates().gain())
                .isCloseTo(of("B", rest).getMean() - of("A", rest).getMean(), within(0.6 * error));
        assertThat(distance(adjusted) / error).isBetween(1.3, 2.3);
        assertThat(distance(adjusted)).isLessThan(0.9 * distance(plain));
        assertThat(adjusted.assumptions()).extracting(Assumption::code).contains("COVARIATES");
        assertThat(plain.assumptions()).extracting(Assumption::code).doesNotContain("COVARIATES");
    }

    @Test
    void featuresThatPredictNothingCostNextToNothing() {
        String noisy = Storefronts.USUAL.log(20_000, 2, 10);
        Certificate plain = Storefronts.ask(noisy, "", "B").certificate();
        Certificate adjusted = Storefronts.ask(
                        noisy, IntStream.range(0, 10).mapToObj(i -> "noise" + i).collect(joining(",")), "B")
                .certificate();
        assertThat(adjusted.bounds().improvement())
                .isCloseTo(plain.bounds().improvement(), within(0.15 * distance(plain)));
    }

    @Test
    void aFeatureThatTheArmChangedIsNamed() {
        Certificate certificate = Storefronts.ask(Storefronts.LATE_FEATURE.log(20_000, 3, 1), "before,noise0", "B")
                .certificate();
        assertThat(certificate.estimates().gain())
                .as("the gain that the feature invents")
                .isGreaterThan(2);
        assertThat(certificate.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(certificate.findings())
                .filteredOn(finding -> finding.code() == FindingCode.LATE_FEATURE)
                .singleElement()
                .extracting(finding -> finding.text())
                .asString()
                .contains("\"before\"");
    }

    /** Slopes that are fitted to the very rows that they adjust find a feature of some arm in nearly every such log. */
    @Test
    void anOutcomeThatTheArmSettlesShowsNoLateFeature() {
        String features = IntStream.range(0, 12).mapToObj(i -> "noise" + i).collect(joining(","));
        for (int seed = 0; seed < 8; seed++) {
            assertThat(Cases.certify(
                                    LogFiles.upload(
                                            Storefronts.EQUAL.log(3000, seed, 12),
                                            "action=arm&compute=isB:arm = 'B'&reward=isB&features=" + features),
                                    Rules.always("A"),
                                    Rules.always("B"),
                                    "evenSplit",
                                    true)
                            .certificate()
                            .findings())
                    .isEmpty();
        }
    }

    @Test
    void aComparisonTestsEachArmAtItsShareOfTheRisk() {
        LogFiles.Uploaded log = LogFiles.upload(Storefronts.USUAL.log(4000, 9, 0), Storefronts.QUERY);
        Function<Object[], Double> alone = fields -> Cases.certify(
                        log,
                        Rules.always("A"),
                        Rules.always("B"),
                        ArrayUtils.addAll(new Object[] {"rewardRange", Storefronts.RANGE, "evenSplit", true}, fields))
                .bound();

        assertThat(Storefronts.compare(log, "candidateSawData", false)
                        .get(0)
                        .certificate()
                        .bounds()
                        .improvement())
                .isCloseTo(
                        alone.apply(new Object[] {"candidateSawData", false, "confidence", 1 - 0.05 / 3}),
                        within(1e-9));
        assertThat(Storefronts.compare(log).get(0).certificate().bounds().improvement())
                .as("an arm that may have been picked shares the risk with the others already")
                .isEqualTo(alone.apply(new Object[0]));
    }

    @Test
    void anArmThatMayHaveBeenPickedSharesTheRiskAgainWithCandidatesThatAreNoArms() {
        LogFiles.Uploaded log = LogFiles.upload(Storefronts.USUAL.log(100, 9, 0), Storefronts.QUERY);
        Family mixed = Family.of(Stream.of(Rules.always("B"), Rules.evenly(List.of("C", "D")))
                .map(Rules::sha256)
                .toList());

        Hypothesis arm = Cases.study(
                        log,
                        Rules.always("A"),
                        Rules.always("B"),
                        mixed,
                        "rewardRange",
                        Storefronts.RANGE,
                        "evenSplit",
                        true)
                .hypotheses()
                .get(0);

        assertThat(arm.question().risk()).isEqualTo(0.025);
        assertThat(arm.framing().rivals()).isEqualTo(3);
    }

    @Test
    void aTrialUsesTheFeaturesOnlyIfItBeganWithThem() {
        LogFiles.Uploaded log = LogFiles.upload(LOG, Storefronts.QUERY + "&features=before");
        Study study = Cases.study(
                log,
                Cases.policy("action\nA"),
                Cases.policy("action\nB"),
                "rewardRange",
                Storefronts.RANGE,
                "evenSplit",
                true);
        TrialBatch batch = TrialBatch.of(
                study.question(),
                study.policies(),
                new LoadedLog(log.log(), log.extras()),
                study.facts(),
                Instant.EPOCH,
                Duration.ofDays(7),
                Progress.NONE);
        BiFunction<TrialBatch, TrialState, RunningTrial.Step> step =
                (next, state) -> RunningTrial.step(next, state, test -> List.of(), Progress.NONE);
        ToDoubleFunction<RunningTrial.Step> width = done -> done.last().upperBound()
                - done.last().outcomes().get(0).bound().bounds().improvement();
        TrialBatch released = batch.under(EvidenceVersion.PLANNED, false);
        RunningTrial.Step fresh = step.apply(batch, batch.firstState());
        RunningTrial.Step old = step.apply(released, released.firstState());

        assertThat(width.applyAsDouble(fresh)).isLessThan(0.9 * width.applyAsDouble(old));
        assertThat(step.apply(batch, old.state())
                        .state()
                        .outcomes()
                        .get(0)
                        .sums()
                        .features())
                .isNull();
        TrialState stored = StoredJson.read(StoredJson.write(fresh.state()), TrialState.class);
        assertThat(width.applyAsDouble(step.apply(batch, stored)))
                .isEqualTo(width.applyAsDouble(step.apply(batch, fresh.state())));
    }

    @Test
    void aRejectSaysWhichOfThreeThingsItIs() {
        CertificationResult worse = Storefronts.ask(LOG, "before", "D");
        assertThat(worse.draft().estimated().provedWorse()).isTrue();
        assertThat(worse.certificate().reason()).contains("proved worse");
        CertificationResult small = Storefronts.ask(LOG, "before", "B", "margin", 5);
        assertThat(small.draft().estimated().provedWorse()).isFalse();
        assertThat(small.certificate().reason()).contains("too small to reach the margin");
        assertThat(small.certificate().advice().summary()).contains("More data will not change that");
        assertThat(Storefronts.ask(Storefronts.USUAL.log(1000, 4, 0), "", "B")
                        .certificate()
                        .reason())
                .contains("not enough data");
    }

    /** The log lacks the arm, so the lower bound takes it at its worst. Minus that would prove it worse. */
    @Test
    void anArmThatWasNeverTriedIsNotProvedWorse() {
        assertThat(Storefronts.ask(Storefronts.USUAL.log(4000, 5, 0), "", "E")
                        .draft()
                        .estimated()
                        .upperBound())
                .isGreaterThan(250);
    }

    @Test
    void everyCheckWithWeightsHasAnUpperBoundThatCutOffEpisodesRaise() {
        double gain = Courses.USUAL.gain(Cases.policy(Courses.TUTOR_ONCE));
        Function<String, Double> upper = log -> Cases.explain(
                        LogFiles.upload(log, Courses.QUERY), Courses.BASELINE, Courses.TUTOR_ONCE, Courses.asking())
                .draft()
                .estimated()
                .upperBound();
        assertThat(upper.apply(Courses.USUAL.log(2000, 6))).isBetween(gain, gain + 0.9);
        assertThat(upper.apply(Courses.USUAL.log(2000, 6, learner -> 4))).isGreaterThan(3);
        assertThat(Cases.explain(
                                LogFiles.upload(CourseRollouts.LATER_HARM.log(1000, 7), CourseRollouts.QUERY),
                                Courses.BASELINE,
                                Courses.TUTOR,
                                Courses.asking("rolloutShare", 0.5))
                        .draft()
                        .estimated()
                        .upperBound())
                .isGreaterThan(1);
        assertThat(Storefronts.ask(LOG, "", "D", "check", "IMPORTANCE_SAMPLING")
                        .draft()
                        .estimated()
                        .upperBound())
                .isBetween(-2.25, 10.0);
        assertThat(Storefronts.ask(Storefronts.USUAL.log(1000, 4, 0), "", "D", "check", "FLOW")
                        .draft()
                        .estimated()
                        .upperBound())
                .isNull();
    }

    @Test
    void aRatioIsEstimatedAsTheDeltaMethodDoes() {
        Function<String, Double> ratio =
                arm -> of(arm, row -> Double.parseDouble(row[1])).getSum()
                        / of(arm, row -> Double.parseDouble(row[2])).getSum();
        double error = Math.sqrt(Stream.of("A", "C")
                .mapToDouble(arm -> {
                    double own = ratio.apply(arm);
                    return varianceOfMean(arm, row -> Double.parseDouble(row[1]) - own * Double.parseDouble(row[2]))
                            / Math.pow(
                                    of(arm, row -> Double.parseDouble(row[2])).getMean(), 2);
                })
                .sum());
        CertificationResult result = Storefronts.ask(LOG, "", "C", "per", Storefronts.PER_BASKET);
        Certificate certificate = result.certificate();
        double truth = -0.15 * Storefronts.BASKET;

        assertThat(certificate.estimates().baseline()).isCloseTo(ratio.apply("A"), within(0.1 * error));
        assertThat(certificate.estimates().gain()).isCloseTo(ratio.apply("C") - ratio.apply("A"), within(0.1 * error));
        assertThat(certificate.bounds().improvement()).isBetween(truth - 1.5, truth);
        assertThat(result.draft().estimated().upperBound()).isBetween(truth, truth + 1.5);
    }

    @Test
    void aRatioGuardrailStopsTheArmWithSmallerBaskets() {
        List<Map<String, Object>> guardrail = List.of(Map.of("per", Storefronts.PER_BASKET, "relativeMargin", -0.08));
        assertThat(Storefronts.ask(LOG, "before", "B", "guardrails", guardrail)
                        .certificate()
                        .verdict())
                .isEqualTo(Verdict.ACCEPT);
        assertThat(Storefronts.ask(LOG, "before", "C", "guardrails", guardrail)
                        .certificate()
                        .reason())
                .contains("the reward passes", "the reward per \"baskets\"");
    }

    @Test
    void aDenominatorThatTheArmChangesProvesNoBetterRatio() {
        int logs = 20;
        assertThat(IntStream.range(0, logs)
                        .filter(seed -> Storefronts.ask(
                                        Storefronts.MORE_BASKETS.log(4000, seed, 0),
                                        "",
                                        "B",
                                        "per",
                                        Storefronts.PER_BASKET)
                                .certificate()
                                .verdict()
                                .accepts())
                        .count())
                .isLessThanOrEqualTo(Chance.mostMisses(logs, 0.05));
    }

    @Test
    void aDenominatorThatMayBeZeroGivesNoBound() {
        Certificate certificate = Storefronts.ask(
                        Storefronts.MOSTLY_ZEROS.log(500, 8, 0), "", "B", "per", Storefronts.PER_BASKET, "margin", -1e9)
                .certificate();
        assertThat(certificate.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(certificate.reason()).contains("denominator is above 0");
    }

    @Test
    void aRatioIsRefusedWhereTheLoggerChanges() {
        String log = IntStream.range(0, 4000)
                .mapToObj(i -> {
                    double chance = i < 2000 ? 0.25 : 0.75;
                    boolean fresh = i % 4 < 4 * chance;
                    return "%s,5,1,%s,%d".formatted(fresh ? "B" : "A", fresh ? chance : 1 - chance, i);
                })
                .collect(joining("\n", "arm,spent,baskets,propensity,time\n", ""));
        assertThatThrownBy(() -> Storefronts.ask(log, "", "B", "per", Storefronts.PER_BASKET, "evenSplit", null))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("changes over time");
    }

    private static double distance(Certificate certificate) {
        return certificate.estimates().gain() - certificate.bounds().improvement();
    }

    private static SummaryStatistics of(String arm, ToDoubleFunction<String[]> value) {
        SummaryStatistics statistics = new SummaryStatistics();
        ROWS.stream().filter(row -> row[0].equals(arm)).mapToDouble(value).forEach(statistics::addValue);
        return statistics;
    }

    private static double varianceOfMean(String arm, ToDoubleFunction<String[]> value) {
        SummaryStatistics statistics = of(arm, value);
        return statistics.getVariance() / (double) statistics.getN();
    }
}
