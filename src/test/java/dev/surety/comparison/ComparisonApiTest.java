package dev.surety.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.Submission;
import dev.surety.certification.Archives;
import dev.surety.engine.mdp.Figures;
import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Site;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A test of four arms through the routes, the gate, the evidence, the pages and the command line. */
class ComparisonApiTest {
    private static final Api API = Node.shared().api();
    private static final Site SITE = Site.of(API);

    /** The arms have names of their own, so that no other test's certificates are about them. */
    private static final String LOG = log(20_000, 1);

    private static final String QUERY = "datasets?action=arm&reward=bought&metrics=left";
    private static final List<Map<String, Object>> GUARDRAILS =
            List.of(Map.of("metric", "left", "lowerIsBetter", true, "range", Submission.UNIT, "margin", -0.02));

    private static final Map<String, Object> REQUEST = Map.of(
            "datasetId",
            API.upload(QUERY, LOG),
            "baselinePolicyId",
            API.upload("policies", "action\nplain"),
            "rewardRange",
            Submission.UNIT,
            "evenSplit",
            true,
            "guardrails",
            GUARDRAILS,
            "name",
            "<b>spring</b>");

    private static final JsonNode COMPARISON = compare(REQUEST);

    /** Against plain, bold sells more, loud sells more and drives customers away, and mute sells less. */
    private static String log(int users, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> arms = List.of("plain", "bold", "loud", "mute");
        return IntStream.range(0, users)
                .map(user -> random.nextInt(4))
                .mapToObj(arm -> "%s,%d,%d"
                        .formatted(
                                arms.get(arm),
                                random.nextDouble() < new double[] {0.2, 0.26, 0.28, 0.15}[arm] ? 1 : 0,
                                random.nextDouble() < (arm == 2 ? 0.1 : 0.03) ? 1 : 0))
                .collect(joining("\n", "arm,bought,left\n", "\n"));
    }

    private static JsonNode compare(Map<String, Object> request) {
        return API.get("comparisons/"
                        + API.postJson("comparisons", request).expect(202).id() + "?wait=600")
                .expect(200)
                .json();
    }

    private static JsonNode job(JsonNode comparison, int place) {
        return API.await(
                comparison.at("/candidates/" + place + "/certificationId").asString());
    }

    private static List<String> each(JsonNode comparison, String field) {
        return comparison
                .get("candidates")
                .valueStream()
                .map(candidate -> candidate.get(field).asString())
                .toList();
    }

    @Test
    void eachOtherArmIsAnOrdinaryCertificateAndTogetherTheySpendTheRiskOnce() {
        assertThat(COMPARISON.get("status").asString()).isEqualTo("SUCCEEDED");
        assertThat(each(COMPARISON, "name")).containsExactly("bold", "loud", "mute");
        assertThat(each(COMPARISON, "verdict")).containsExactly("ACCEPT", "REJECT", "REJECT");
        assertThat(each(COMPARISON, "provedWorse")).containsExactly("false", "false", "true");
        for (int place = 0; place < 3; place++) {
            JsonNode certificate = job(COMPARISON, place).get("certificate");
            assertThat(certificate.get("riskSpent").asDouble()).isEqualTo(0.05);
            assertThat(certificate.get("comparedSha256")).hasSize(3).contains(certificate.get("candidateSha256"));
            assertThat(API.get("gate?policy=%s&baseline=%s"
                                    .formatted(
                                            certificate.get("candidateSha256").asString(),
                                            certificate.get("baselineSha256").asString()))
                            .text())
                    .contains(place == 0 ? "ALLOW" : "DENY");
        }
    }

    @Test
    void askingAgainUnderAnotherNameIsFreeAndAskingAboutOtherCandidatesIsNot() {
        Map<String, Object> request = Map.of(
                "datasetId",
                API.upload(QUERY, log(400, 2).replace("bold", "tall")),
                "baselinePolicyId",
                REQUEST.get("baselinePolicyId"),
                "rewardRange",
                Submission.UNIT,
                "evenSplit",
                true,
                "candidateSawData",
                false);
        List<String> ids = new ArrayList<>(each(compare(request), "policyId"));
        Collections.reverse(ids);
        ToDoubleFunction<List<String>> spent =
                some -> job(compare(Api.plus(request, "candidatePolicyIds", some, "name", "again")), 0)
                        .at("/certificate/riskSpent")
                        .asDouble();

        assertThat(spent.applyAsDouble(ids)).isEqualTo(0.05);
        assertThat(spent.applyAsDouble(ids.subList(0, 2))).isEqualTo(0.1);
    }

    @Test
    void theFiguresAreASpreadsheetsAndACostHasItsOwnSign() {
        JsonNode loud = job(COMPARISON, 1).get("certificate");
        List<String[]> rows = LOG.lines()
                .filter(line -> line.startsWith("loud"))
                .map(line -> line.split(",", -1))
                .toList();
        IntToDoubleFunction mean = column -> rows.stream()
                .mapToInt(row -> Integer.parseInt(row[column]))
                .average()
                .orElseThrow();
        JsonNode left = loud.at("/guardrails/0");

        assertThat(List.of(
                        loud.get("candidateName").asString(),
                        loud.get("baselineName").asString()))
                .containsExactly("loud", "plain");
        assertThat(loud.at("/candidateObserved/count").asInt()).isEqualTo(rows.size());
        assertThat(loud.at("/candidateObserved/mean").asDouble()).isCloseTo(mean.applyAsDouble(1), within(1e-12));
        assertThat(left.at("/candidateObserved/mean").asDouble()).isCloseTo(mean.applyAsDouble(2), within(1e-12));
        assertThat(left.get("estimate").asDouble()).isCloseTo(-0.07, within(0.015));
        assertThat(left.at("/change/estimate").asDouble())
                .isEqualTo(-left.get("estimate").asDouble());
        assertThat(left.at("/change/atMost").asDouble())
                .isEqualTo(-left.get("lowerBound").asDouble());
        assertThat(loud.get("reason").asString())
                .containsPattern("a change of at least 0\\.0[456]\\d* against a limit of 0\\.02");
    }

    @Test
    void anArmsEvidenceCannotPassForOneThatStoodAlone(@TempDir Path folder) throws IOException {
        JsonNode unseen = compare(Api.plus(
                REQUEST,
                "datasetId",
                API.upload(QUERY, log(8000, 3).replace("bold", "neat")),
                "candidateSawData",
                false,
                "guardrails",
                null,
                "name",
                null));
        Map<String, byte[]> evidence =
                Archives.evidenceOf(job(unseen, each(unseen, "name").indexOf("neat")));

        assertThat(Archives.verify(folder, evidence)).startsWith("0 SOUND");
        assertThat(Archives.verify(folder, Archives.evidenceOf(job(COMPARISON, 0))))
                .startsWith("0 SOUND");
        assertThat(Archives.verify(folder, Archives.signedAgain(evidence, claim -> claim.remove("comparedSha256"))))
                .startsWith("1")
                .contains("each candidate of its comparison");
        assertThat(Archives.verify(folder, Archives.signedAgain(evidence, claim -> {
                    claim.remove("comparedSha256");
                    claim.withObject("request").remove("candidatePolicyIds");
                })))
                .startsWith("1")
                .contains("The certificate bounds the");
    }

    @Test
    void thePageSaysWhichArmsMayShipAndDrawsEachInterval() {
        Document page = SITE.page("/comparisons/" + COMPARISON.get("id").asString());

        assertThat(page.select("h1").text()).isEqualTo("May ship: bold");
        assertThat(page.select(".outcome .badge").eachText())
                .containsExactly("Holds", "Holds", "Proved worse", "Holds", "Proved worse", "Holds");
        assertThat(page.select(".outcome line.span")).hasSize(6);
        assertThat(page.select("#arms").text())
                .contains("the guardrail on \"left\" is proved broken", "It is proved worse");
        assertThat(page.select("#verdict").text()).contains("<b>spring</b>");
        assertThat(SITE.page("/certifications/" + job(COMPARISON, 0).get("id").asString())
                        .select("#verdict")
                        .text())
                .contains("In a comparison of 3 candidates", "New policy: bold");
    }

    @Test
    void listsFilterByName() {
        String name = "?name=" + URLEncoder.encode("<b>spring</b>", UTF_8);
        String trial = API.postJson(
                        "trials",
                        Api.plus(
                                REQUEST,
                                "datasetId",
                                null,
                                "candidatePolicyId",
                                API.upload("policies", "action\nsoft")))
                .expect(201)
                .id();

        assertThat(API.get("comparisons" + name).json().get("items"))
                .extracting(item -> item.get("id"))
                .containsExactly(COMPARISON.get("id"));
        assertThat(API.get("certifications" + name).json().get("items")).hasSize(3);
        assertThat(API.get("trials" + name).json().get("items"))
                .extracting(item -> item.get("id").asString())
                .containsExactly(trial);
        for (String list : List.of("comparisons", "certifications", "trials")) {
            assertThat(API.get(list + "?name=spring").json().get("items")).isEmpty();
            assertThat(SITE.page("/" + list + name).select("tbody").text()).contains("<b>spring</b>");
            API.get(list + "?name=%00").expect(422);
        }
    }

    @Test
    void otherAttemptsAreThoseAtTheSameQuestion() {
        Map<String, Object> request = Map.of(
                "baselinePolicyId",
                API.upload("policies", "action\nmute"),
                "candidatePolicyId",
                API.upload("policies", "action\nloud"),
                "rewardRange",
                Submission.UNIT,
                "evenSplit",
                true);
        BiFunction<String, String, String> ask =
                (dataset, name) -> API.certify(Api.plus(request, "datasetId", dataset, "name", name))
                        .get("id")
                        .asString();
        String rows = API.upload(QUERY, log(200, 4));
        String first = ask.apply(rows, "header");
        String renamed = ask.apply(rows, "nothing to see");
        String repeated = ask.apply(API.upload(QUERY, log(200, 5)), "header");
        String otherName = ask.apply(API.upload(QUERY, log(200, 6)), "footer");
        String otherOutcome = ask.apply(API.upload("datasets?action=arm&reward=left", log(200, 7)), "header");

        assertThat(SITE.page("/certifications/" + first)
                        .select("#attempts a.badge")
                        .eachAttr("href"))
                .containsExactly("/certifications/" + repeated, "/certifications/" + renamed)
                .doesNotContain("/certifications/" + otherName, "/certifications/" + otherOutcome);
    }

    @Test
    void aRefusalSaysWhyAndStoresNothing() {
        String bold = COMPARISON.at("/candidates/0/policyId").asString();
        long policies = Node.shared().count("policy");
        Map.of(
                        Api.plus(REQUEST, "candidatePolicyIds", List.of(bold, bold)),
                                "same as the baseline or as another candidate",
                        Api.plus(REQUEST, "candidatePolicyIds", List.of(REQUEST.get("baselinePolicyId"))),
                                "same as the baseline",
                        Api.plus(REQUEST, "candidatePolicyIds", List.of("none")), "There is no policy",
                        Api.plus(REQUEST, "candidatePolicyId", bold), "takes candidatePolicyIds",
                        Api.plus(REQUEST, "rewardRange", Map.of("min", 0, "max", 0.5)), "rewardRange")
                .forEach((request, cause) -> assertThat(
                                API.postJson("comparisons", request).expect(422).text())
                        .contains(cause));
        Map<String, Object> several = Api.plus(REQUEST, "candidatePolicyIds", List.of(bold));

        assertThat(API.postJson("certifications", several).expect(422).text()).contains("Only a comparison");
        assertThat(API.postJson("trials", Api.plus(several, "datasetId", null))
                        .expect(422)
                        .text())
                .contains("one candidate");
        assertThat(Node.shared().count("policy")).isEqualTo(policies);
        API.post("comparisons/" + COMPARISON.get("id").asString() + "/cancel", "")
                .expect(409);
    }

    @Test
    void theCommandAndTheFormAskForTheSame(@TempDir Path folder) throws IOException {
        String log = log(6000, 8).replace("bold", "warm");
        Cli cli = Cli.run(
                "compare",
                "--log",
                Files.writeString(folder.resolve("log.csv"), log),
                "--map",
                "action=arm",
                "--map",
                "reward=bought",
                "--baseline-action",
                "plain",
                "--candidate-action",
                "warm",
                "--candidate-action",
                "mute",
                "--even-split",
                "--reward-range",
                "0,1",
                "--name",
                "summer");
        Map<String, Object> form = Map.of(
                "log",
                new Site.Attachment("log.csv", log),
                "log.action",
                "arm",
                "log.reward",
                "bought",
                "baselinePolicy",
                "always:plain",
                "kind",
                "test",
                "split",
                "even",
                "rewardRange.min",
                "0",
                "rewardRange.max",
                "1",
                "name",
                "autumn");

        assertThat(cli.exitCode()).as(cli.err()).isZero();
        assertThat(cli.out())
                .contains("warm: ACCEPT", "mute: REJECT")
                .doesNotContain("loud")
                .containsPattern("plain +%s "
                        .formatted(Figures.count(log.lines()
                                .filter(line -> line.startsWith("plain"))
                                .count())));
        assertThat(SITE.submit("/new", form).expect(200).text()).contains("3 in all");
        JsonNode asked = API.get(SITE.submit("/new", Api.plus(form, "certify", "true"))
                                .expect(303)
                                .header("Location")
                                .substring(1)
                        + "?wait=600")
                .json();
        assertThat(asked.get("name").asString()).isEqualTo("autumn");
        assertThat(each(asked, "name")).containsExactly("loud", "mute", "warm");
    }

    @Test
    void anArmThatSuretyPicksIsNamed() {
        JsonNode certificate = API.certify(Api.plus(
                        REQUEST,
                        "datasetId",
                        API.upload(
                                QUERY, log(16_000, 9).replaceAll("bold.*\n", "").replace("loud", "keen")),
                        "guardrails",
                        null,
                        "name",
                        null))
                .get("certificate");

        assertThat(certificate.get("candidateName").asString()).isEqualTo("keen");
        assertThat(certificate.get("reason").asString()).endsWith("gives everyone \"keen\".");
    }
}
