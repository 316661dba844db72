package dev.surety.issuing;

import static dev.surety.support.Api.plus;
import static dev.surety.support.Subscribers.UNIT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.certification.CertificationRequest;
import dev.surety.internal.json.StoredJson;
import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Site;
import dev.surety.support.Subscribers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Which requests and standards may say what about the rewards that count. */
class ReturnKindTest {
    private static final Api API = Node.shared().api();
    private static final String RULES = Subscribers.rule("fresh = 1", "ring");
    private static final String LOG = Subscribers.investing("ring", 50, 1);
    private static final Map<String, Object> RANGED_GUARDRAIL =
            Map.of("metric", "kept", "range", UNIT, "returnRange", UNIT, "margin", -1);

    @TempDir
    Path folder;

    private static JsonNode refusal(Api api, String route, Map<String, Object> request) {
        return api.postJson(route, request).expect(422).json().at("/errors/0");
    }

    private static void assertRefusedEverywhere(String pointer, Object... fields) {
        assertThat(List.of(
                        refusal(API, "certifications", plus(Subscribers.request(API, LOG, RULES), fields)),
                        refusal(API, "trials", plus(Subscribers.policies(API, RULES), fields)),
                        refusal(API, "standards", plus(Map.of("name", "contradictory"), fields))))
                .extracting(error -> error.get("pointer").asString())
                .containsOnly(pointer);
    }

    @Test
    void certificationsTrialsAndStandardsRefuseTheSameContradictions() {
        assertRefusedEverywhere("/horizon", "horizon", 0);
        assertRefusedEverywhere("/horizon", "horizon", 100_001);
        assertRefusedEverywhere("/returnRange", "horizon", 3, "returnRange", UNIT);
        assertRefusedEverywhere("/guardrails", "horizon", 3, "guardrails", List.of(RANGED_GUARDRAIL));
        assertRefusedEverywhere("/eachDecision", "horizon", 3, "eachDecision", true);
        assertRefusedEverywhere("/discount", "eachDecision", true, "discount", 0.5);
    }

    @Test
    void aModelTakesNeither() {
        Map<String, Object> request = Map.of(
                "modelId",
                API.upload("models", "state,action,next_state,probability,reward\na,none,a,1,1\n"),
                "baselinePolicyId",
                API.upload("policies", Subscribers.NEVER));

        assertThat(refusal(API, "certifications", plus(request, "horizon", 3)).toString())
                .contains("/horizon", "for a model");
        assertThat(refusal(API, "certifications", plus(request, "eachDecision", true))
                        .toString())
                .contains("/eachDecision", "for a model");
    }

    @Test
    void aRequestThatUsesNeitherIsStoredWithoutThem() {
        CertificationRequest plain = StoredJson.read("{\"baselinePolicyId\": \"b\"}", CertificationRequest.class);

        assertThat(StoredJson.write(plain.with(Map.of("eachDecision", false)).withDefaults()))
                .isEqualTo(StoredJson.write(plain.withDefaults()))
                .doesNotContain("horizon", "eachDecision", "discount");
    }

    @Test
    void aStandardPinsBothAndOneWithoutThemAllowsNeither() {
        Api admin = Secured.member("pinning", "admin");
        admin.postJson("standards", Map.of("name", "discounted", "discount", 0.9))
                .expect(201);
        JsonNode quarter = admin.postJson("standards", Map.of("name", "quarter", "horizon", 3))
                .expect(201)
                .json();
        JsonNode each = admin.postJson("standards", Map.of("name", "each", "eachDecision", true))
                .expect(201)
                .json();
        Map<String, Object> request = Subscribers.request(admin, LOG, RULES);
        Map<String, Object> rowByRow = plus(request, "datasetId", admin.upload("datasets?features=fresh", LOG));

        assertThat(quarter.get("discount").asDouble()).isEqualTo(1);
        assertThat(each.get("discount").asDouble()).isZero();
        assertThat(each.get("warnings").toString()).contains("where episodes end");
        Map.of(
                        plus(request, "standard", "discounted", "horizon", 3),
                                "has a horizon, and the standard has none",
                        plus(request, "standard", "discounted", "eachDecision", true),
                                "asks about each decision, and the standard does not",
                        plus(request, "standard", "quarter", "horizon", 2), "does not have a horizon of 3",
                        plus(request, "standard", "quarter", "eachDecision", true),
                                "asks about each decision, and the standard does not",
                        plus(request, "standard", "quarter", "discount", 0.5), "has another discount than 1",
                        plus(request, "standard", "each", "horizon", 3), "has a horizon, and the standard has none",
                        plus(rowByRow, "standard", "quarter"), "no later reward counts",
                        plus(rowByRow, "standard", "each"), "pass for independent")
                .forEach((weaker, why) -> assertThat(
                                refusal(admin, "certifications", weaker).toString())
                        .contains(why));
        assertThat(Site.of(admin).page("/standards/quarter").text()).contains("over a horizon of 3 steps");
        assertThat(Site.of(admin).page("/standards/each").text()).contains("for each decision by itself");
    }

    @Test
    void theCommandLineNamesItsFlags() throws IOException {
        List<Object> certify = List.of(
                "--log",
                Files.writeString(folder.resolve("log.csv"), LOG),
                "--map",
                "episode=customer",
                "--map",
                "step=month",
                "--map",
                "features=fresh",
                "--map",
                "episodeEnd=TRUNCATED",
                "--baseline-action",
                "none");

        assertThat(Cli.run("certify", certify.toArray()).err())
                .contains("--discount: ", "unless --horizon says", "--each-decision");
        assertThat(Cli.run(
                                "trial",
                                "--baseline-action",
                                "none",
                                "--candidate-action",
                                "ring",
                                "--horizon",
                                3,
                                "--each-decision")
                        .err())
                .contains("Give only one of --horizon and --each-decision.");
    }
}
