package dev.surety.issuing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Storefronts;
import dev.surety.bench.Submission;
import dev.surety.certification.Archives;
import dev.surety.support.Api;
import dev.surety.support.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Covariates, upper bounds and ratios through the service: the certificate, a standard, the gate and the evidence. */
class ScorecardApiTest {
    private static final Api API = Node.shared().api();

    private final Map<String, Object> request = Map.of(
            "datasetId",
            API.upload(
                    "datasets?" + Storefronts.QUERY + "&features=before", Storefronts.MORE_BASKETS.log(30_000, 11, 0)),
            "baselinePolicyId",
            API.upload("policies", "action\nA"),
            "candidatePolicyId",
            API.upload("policies", "action\nB"),
            "rewardRange",
            Storefronts.RANGE,
            "evenSplit",
            true,
            "candidateSawData",
            false);

    @Test
    void aRatioIsSignedVerifiedAndHeldToAStandard(@TempDir Path folder) throws IOException {
        List<Map<String, Object>> guardrails = List.of(Map.of("per", Storefronts.PER_BASKET, "relativeMargin", -0.3));
        JsonNode guarded = API.certify(Api.plus(request, "guardrails", guardrails));
        JsonNode certificate = guarded.get("certificate");
        assertThat(certificate.get("upperBound").asDouble())
                .isGreaterThan(certificate.at("/improvement/estimate").asDouble());
        assertThat(certificate.get("provedWorse").asBoolean()).isFalse();
        assertThat(certificate.at("/guardrails/0/upperBound").asDouble()).isBetween(0.0, 3.0);
        assertThat(Archives.verify(folder, Archives.evidenceOf(guarded))).startsWith("0 SOUND");

        JsonNode ratio = API.certify(Api.plus(request, "per", Storefronts.PER_BASKET, "margin", -4));
        assertThat(ratio.at("/certificate/reason").asString()).contains("reward per \"baskets\"");
        assertThat(Archives.verify(folder, Archives.evidenceOf(ratio))).startsWith("0 SOUND");
        assertThat(API.get("/certifications/" + ratio.get("id").asString())
                        .expect(200)
                        .text())
                .contains("over the sum of <bdi>baskets", "The gain, at most");

        API.postJson("standards", Map.of("name", "no-ratio", "margin", -4)).expect(201);
        assertThat(API.postJson(
                                "certifications",
                                Api.plus(request, "standard", "no-ratio", "per", Storefronts.PER_BASKET))
                        .expect(422)
                        .text())
                .contains("asks about a ratio");
        assertThat(API.postJson("trials", Api.plus(request, "datasetId", null, "guardrails", guardrails))
                        .expect(422)
                        .text())
                .contains("cannot prove a ratio");
        assertThat(API.postJson(
                                "certifications",
                                Api.plus(request, "per", Map.of("metric", "basket", "range", Submission.UNIT)))
                        .expect(422)
                        .text())
                .contains("has no metric");
    }
}
