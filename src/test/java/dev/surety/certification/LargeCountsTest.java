package dev.surety.certification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Counts;
import dev.surety.bench.Submission;
import dev.surety.engine.Certificate;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.kernel.RiskAllocation;
import dev.surety.internal.kernel.TestDesign;
import dev.surety.internal.question.Study;
import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Counts that are far too large to write out. */
class LargeCountsTest {
    private static final Api API = Node.shared().api();
    private static final String QUERY = "datasets?count=users&metrics=left,orders";

    /** Of ten billion users in each arm, wide sells 3 standard errors more, and pushy does too but drives as many more away. */
    private static final String ARMS = "action,reward,left,orders,users\n" + arm("narrow", 0, 0)
            + arm("wide", 127_000, 0) + arm("pushy", 127_000, 300_000);

    private static String arm(String name, long moreSales, long moreLeft) {
        return "%1$s,1,0,1,%2$d\n%1$s,0,1,0,%3$d\n%1$s,0,0,1,500000000\n%1$s,0,0,0,%4$d\n"
                .formatted(
                        name,
                        1_000_000_000L + moreSales,
                        200_000_000 + moreLeft,
                        8_300_000_000L - moreSales - moreLeft);
    }

    private static Map<String, Object> request(String log, Object... fields) {
        return Api.plus(
                Map.of(
                        "datasetId",
                        API.upload(QUERY, log),
                        "baselinePolicyId",
                        API.upload("policies", "action\nnarrow"),
                        "rewardRange",
                        Submission.UNIT,
                        "evenSplit",
                        true,
                        "candidateSawData",
                        false),
                fields);
    }

    private static JsonNode certify(String log, Object... fields) {
        return API.await(API.postJson(
                        "certifications",
                        Api.plus(request(log, fields), "candidatePolicyId", API.upload("policies", "action\nwide")))
                .expect(202)
                .id());
    }

    @ParameterizedTest
    @CsvSource({
        "CONVERSIONS, 1e10, 1.9",
        "CONVERSIONS, 1e12, 1.9",
        "REVENUE, 1e10, 1.9",
        "SEGMENTS, 1e10, 1.9",
        "RAMP, 1e10, 2.8"
    })
    void theBoundIsNearlyAZTests(Counts kind, double decisions, double most) {
        double[] distances = IntStream.range(0, 9)
                .mapToObj(seed -> kind.certify(kind.log(decisions, 0, seed)).certificate())
                .mapToDouble(each -> (each.estimates().gain() - each.bounds().improvement()) / kind.error(decisions))
                .sorted()
                .toArray();

        assertThat(distances[4]).isBetween(1.5, most);
    }

    @Test
    void aComparisonWithAGuardrailTellsATinyGainFromATinyHarm(@TempDir Path folder) throws IOException {
        JsonNode comparison = API.get("comparisons/"
                        + API.postJson(
                                        "comparisons",
                                        request(
                                                ARMS,
                                                "guardrails",
                                                List.of(Map.of(
                                                        "metric",
                                                        "left",
                                                        "lowerIsBetter",
                                                        true,
                                                        "range",
                                                        Submission.UNIT,
                                                        "margin",
                                                        -0.00001))))
                                .expect(202)
                                .id()
                        + "?wait=600")
                .json();
        Map<String, JsonNode> arms = comparison
                .get("candidates")
                .valueStream()
                .collect(Collectors.toMap(
                        arm -> arm.get("name").asString(),
                        arm -> API.await(arm.get("certificationId").asString())));

        assertThat(arms.get("wide").at("/certificate/verdict").asString())
                .as(arms.get("wide")::toString)
                .isEqualTo("ACCEPT");
        assertThat(arms.get("pushy").at("/certificate/verdict").asString()).isEqualTo("REJECT");
        assertThat(arms.get("pushy")
                        .at("/certificate/guardrails/0/change/atLeast")
                        .asDouble())
                .isBetween(0.00001, 0.00003);
        assertThat(Archives.verify(folder, Archives.evidenceOf(arms.get("wide"))))
                .startsWith("0 SOUND");
    }

    @Test
    void aRatioIsBoundedAsTheDeltaMethodWould(@TempDir Path folder) throws IOException {
        JsonNode done = certify(
                ARMS.replace("wide,0,0,1,500000000", "wide,0,0,1,499873000")
                        .replace("wide,0,0,0,8299873000", "wide,0,0,0,8300000000"),
                "per",
                Map.of("metric", "orders", "range", Submission.UNIT));
        double gain = 127_000 / 1.5e9;
        double error = Math.sqrt(2 * (2 / 9.0) / 1.5e9);

        assertThat(done.at("/certificate/verdict").asString())
                .as(done::toString)
                .isEqualTo("ACCEPT");
        assertThat((gain - done.at("/certificate/improvement/lowerBound").asDouble()) / error)
                .isBetween(1.4, 3.0);
        assertThat(Archives.verify(folder, Archives.evidenceOf(done))).startsWith("0 SOUND");
    }

    @Test
    void anArmThatLostOneIdleUserInFiveThousandIsNotAccepted() {
        JsonNode done = certify("action,reward,left,orders,users\n" + arm("narrow", 0, 0)
                + arm("wide", 0, 0).replace("8300000000", "8298000000"));

        assertThat(done.at("/certificate/verdict").asString()).isEqualTo("REJECT");
        assertThat(done.at("/certificate/findings").toString()).contains("SAMPLE_RATIO_MISMATCH");
    }

    @Test
    void aTrialAcceptsOnceItsCountsAddUpToEnough(@TempDir Path folder) {
        String trial = "trials/"
                + API.postJson(
                                "trials",
                                Map.of(
                                        "baselinePolicyId",
                                        API.upload("policies", "action\nnarrow"),
                                        "candidatePolicyId",
                                        API.upload("policies", "action\nwide"),
                                        "evenSplit",
                                        true,
                                        "rewardRange",
                                        Submission.UNIT))
                        .expect(201)
                        .id();
        List<JsonNode> states = IntStream.of(90_000, 100_000, 250_000)
                .mapToObj(more -> {
                    API.postJson(
                                    trial + "/batches",
                                    Map.of(
                                            "datasetId",
                                            API.upload(
                                                    QUERY,
                                                    "action,reward,left,orders,users\n" + arm("narrow", 0, more)
                                                            + arm("wide", more, 0))))
                            .expect(202);
                    return API.get(trial + "?wait=600").json();
                })
                .toList();

        assertThat(states.stream().map(state -> state.get("status").asString()))
                .containsExactly("OPEN", "OPEN", "ACCEPTED");
        Cli verified = Cli.verify(API, states.get(2).get("certificationId").asString(), folder);
        assertThat(verified.exitCode()).as(verified::toString).isZero();
    }

    @Test
    void eachDifferentTestOfTheSameCountsIsCharged() {
        LogFiles.Uploaded log = LogFiles.upload(
                IntStream.range(0, 16)
                        .mapToObj(i -> "%d,%s,%d,1,%d\n"
                                .formatted(20 + 10 * (i / 4), i % 2 == 0 ? "a" : "b", i / 2 % 2, 50_000_000))
                        .collect(Collectors.joining("", "age,action,reward,orders,n\n", "")),
                "count=n&features=age&metrics=orders");
        String ramp = Counts.RAMP.log(1e8, 0, 1);

        assertThat(Stream.of(
                                Stream.of("age > 25", "age > 35", "age < 25")
                                        .map(when -> Cases.explain(
                                                log,
                                                "action\na",
                                                "when,action\n" + when + ",b\n,a",
                                                "evenSplit",
                                                true,
                                                "candidateSawData",
                                                false)),
                                Stream.of(1, 2)
                                        .map(most -> Cases.explain(
                                                log,
                                                "action\na",
                                                "action\nb",
                                                "evenSplit",
                                                true,
                                                "per",
                                                Map.of("metric", "orders", "range", Map.of("min", 0, "max", most)))),
                                Stream.of(true, false)
                                        .map(adapted -> Counts.RAMP.certify(ramp, "loggerAdapted", adapted)))
                        .flatMap(results -> results)
                        .map(result -> result.certificate().charges()))
                .doesNotHaveDuplicates();
    }

    /** The reward stays counted, and gives each arm a third of the risk. A small segment has an uncertainty set beside its test. */
    @Test
    void anArmsSetAndItsTestTogetherKeepWithinThatArmsShare() {
        Study study = Cases.study(
                LogFiles.upload(
                        Stream.of("a", "b", "c", "d")
                                .map(
                                        "big,%1$s,0,9000000\nbig,%1$s,1,9000000\nsmall,%1$s,0,90\nsmall,%1$s,1,90\n"
                                                ::formatted)
                                .collect(Collectors.joining("", "state,action,reward,count\n", "")),
                        "count=count"),
                Cases.policy("state,action\nbig,a\nsmall,a"),
                Rules.always("b"),
                "evenSplit",
                true,
                "guardrails",
                List.of(Map.of("where", "state = 'small'", "margin", -0.5)));

        RiskAllocation segment = TestDesign.of(study.hypotheses().get(1)).risk();

        assertThat(segment.worstCase()).isTrue();
        assertThat(segment.rivals()).isGreaterThan(2);
        assertThat(segment.setRisk() + segment.testRisk() / segment.rivals())
                .isLessThanOrEqualTo(0.05 / segment.rivals() + 1e-15);
    }

    @Test
    void aSplitThatRisesWithTheRateGivesNoGain() {
        Certificate result = Counts.RAMP
                .certify(Counts.RAMP.log(1e10, -0.0005, 1), "loggerAdapted", true)
                .certificate();

        assertThat(result.findings()).isEmpty();
        assertThat(result.bounds().improvement()).isBetween(-0.0002, -0.00008);
    }
}
