package dev.surety.gate;

import static dev.surety.support.Api.plus;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

class GateTest {

    private static final AtomicInteger TEAMS = new AtomicInteger();

    private final String team = "gate" + TEAMS.incrementAndGet();
    private final Api api = Secured.member(team, "write");
    private final Map<String, Object> request = Shop.request(api, 1500, 1);
    private final JsonNode job = api.certify(request);
    private final String policy = job.at("/certificate/policySha256").asString();
    private final String baseline = job.at("/certificate/baselineSha256").asString();

    @Test
    void allowsOnlyWhatMeetsEveryTerm() {
        for (String terms : List.of(
                "",
                "&minConfidence=0.95&minImprovement=0.01&guarantees=CONDITIONAL,FINITE_SAMPLE&maxAge=1h&maxRiskSpent=0.05")) {
            assertThat(ask(policy, baseline + terms)).as(terms).isEqualTo("ALLOW");
        }
        for (String terms : List.of(
                "minConfidence=0.96",
                "minImprovement=5",
                "guarantees=CONDITIONAL",
                "maxAge=0",
                "maxRiskSpent=0.04",
                "minConfidence=NaN",
                "minConfidence=0.5&minConfidence=0.96",
                "maxAge=soon",
                "minConfidense=0.5",
                "guarantees=")) {
            assertThat(ask(policy, baseline + "&" + terms)).as(terms).isEqualTo("DENY");
        }
        assertThat(List.of(
                        ask("0".repeat(64), baseline), ask(policy, "0".repeat(64)), ask(baseline, policy), ask("", "")))
                .containsOnly("DENY");
        api.certify(plus(request, "method", "ROBUST"));
        assertThat(ask(policy, baseline + "&maxRiskSpent=0.05"))
                .as("risk spent since the certificate counts")
                .isEqualTo("DENY");
    }

    @Test
    void aRejectedOrConditionalCandidateIsNotAllowed() {
        JsonNode rejected = api.certify(plus(
                request,
                "candidatePolicyId",
                api.upload("policies", "state,action\nnew,offer\nloyal,offer\n"),
                "margin",
                9));
        JsonNode conditional = api.certify(plus(
                request,
                "candidatePolicyId",
                api.upload("policies", "state,action,probability\nnew,offer,0.9\nnew,wait,0.1\nloyal,wait,1\n"),
                "candidateSawData",
                false,
                "rewardRange",
                null));

        assertThat(ask(rejected.at("/certificate/candidateSha256").asString(), baseline + "&minImprovement=-100"))
                .isEqualTo("DENY");
        assertThat(ask(conditional.at("/certificate/policySha256").asString(), baseline))
                .isEqualTo("DENY");
        assertThat(ask(conditional.at("/certificate/policySha256").asString(), baseline + "&guarantees=CONDITIONAL"))
                .isEqualTo("ALLOW");
    }

    @Test
    void aRevokedCertificateKeepsItsHistoryAndAllowsNothing() {
        String path = "certifications/" + job.get("id").asString();

        api.postJson(path + "/revoke", Map.of("reason", "first")).expect(200);
        api.postJson(path + "/revoke", Map.of("reason", "second")).expect(200);

        assertThat(ask(policy, baseline)).isEqualTo("DENY");
        assertThat(api.get(path).json().at("/revocation/reason").asString()).isEqualTo("first");
        assertThat(api.get(path).json().get("certificate")).isEqualTo(job.get("certificate"));
    }

    @Test
    void anUnfinishedCheckIsPending() {
        JsonNode candidate =
                api.post("policies", "state,action\nnew,offer\nloyal,offer\n").json();
        String id = api.certify(
                        plus(request, "candidatePolicyId", candidate.get("id").asString(), "margin", 9))
                .get("id")
                .asString();

        Secured.NODE
                .jdbc()
                .sql("update certification set status = 'RUNNING' where id = ?::uuid")
                .param(id)
                .update();

        assertThat(ask(candidate.get("sha256").asString(), baseline)).isEqualTo("PENDING");
    }

    @Test
    void theArgoAndFlaggerExamplesWork() throws IOException {
        String key = Secured.key(team, "check").get("key").asString();
        JsonNode web = example("argo-rollouts", key).at("/spec/metrics/0/provider/web");
        JsonNode hook = example("flagger", key).at("/spec/analysis/webhooks/0");
        Api anonymous = Secured.NODE.api();
        Supplier<String> argo = () -> anonymous
                .with(
                        web.at("/headers/0/key").asString(),
                        web.at("/headers/0/value").asString())
                .get(web.get("url").asString())
                .expect(200)
                .json()
                .at(web.get("jsonPath").asString().replace("{$.", "/").replace("}", ""))
                .asString();
        IntSupplier flagger = () -> anonymous
                .postJson(
                        hook.get("url").asString(),
                        Map.of(
                                "name",
                                "shop",
                                "phase",
                                "Progressing",
                                "checksum",
                                "x",
                                "metadata",
                                hook.get("metadata")))
                .status();

        assertThat(List.of(argo.get(), flagger.getAsInt())).containsExactly("ALLOW", 200);
        Map<String, String> terms = Map.of("apiKey", key, "policy", policy, "baseline", baseline);
        anonymous
                .postJson("gate/flagger", Map.of("metadata", plus(terms, "owner", "pricing")))
                .expect(200);
        anonymous
                .postJson("gate/flagger", Map.of("metadata", plus(terms, "max_age", "30d")))
                .expect(403);
        anonymous
                .postJson("gate/flagger", Map.of("metadata", plus(terms, "owner", "x".repeat(70_000))))
                .expect(403);
        api.postJson("certifications/" + job.get("id").asString() + "/revoke", Map.of("reason", "test"));
        assertThat(List.of(argo.get(), flagger.getAsInt())).containsExactly("DENY", 403);
        anonymous.postJson("gate/flagger", "{").expect(403);
    }

    private JsonNode example(String name, String key) throws IOException {
        String text = StringUtils.replaceEach(
                Files.readString(Path.of("examples/gate", name + ".yaml")),
                new String[] {
                    "http://surety:8080",
                    "{{args.key}}",
                    "CHECK_KEY",
                    "{{args.policy}}",
                    "POLICY_SHA256",
                    "{{args.baseline}}",
                    "BASELINE_SHA256"
                },
                new String[] {"", key, key, policy, policy, baseline, baseline});
        return Api.JSON.valueToTree(new Yaml().loadAll(text).iterator().next());
    }

    private String ask(String candidate, String rest) {
        return api.get("gate?policy=" + candidate + "&baseline=" + rest)
                .expect(200)
                .json()
                .get("decision")
                .asString();
    }
}
