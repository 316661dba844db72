package dev.surety.issuing;

import static dev.surety.support.Api.plus;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Offers;
import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Shop;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Rules, outside models and A/B files, from the upload to the gate and the evidence. */
class RulesApiTest {
    private static final Api API = Node.shared().api();
    private static final String LOG = API.upload("datasets?" + Offers.query(4), Offers.log(30_000, 4, 1, true));
    private static final String NOTHING = API.upload("policies", "action\nnone\n");
    private static final Map<String, Object> ASK =
            Map.of("datasetId", LOG, "baselinePolicyId", NOTHING, "rewardRange", Map.of("min", 0, "max", 1));

    @TempDir
    Path folder;

    private JsonNode verified(Map<String, Object> request) {
        JsonNode job = API.certify(request);
        assertThat(job.at("/certificate/verdict").asString()).as(job::toString).isEqualTo("ACCEPT");
        assertThat(Cli.verify(API, job.get("id").asString(), folder).out()).startsWith("SOUND");
        API.get("/certifications/" + job.get("id").asString()).expect(200);
        API.get("/policies/" + job.at("/certificate/policyId").asString()).expect(200);
        return job.get("certificate");
    }

    private static String decision(String terms) {
        return API.get("gate?" + terms).json().get("decision").asString();
    }

    private static String external(String artifact, String field, String column) {
        return API.postJson("policies/external", Map.of("artifactSha256", artifact, field, column))
                .expect(201)
                .id();
    }

    @Test
    void oneLineCertifiesTheAbExample() {
        Object[] line = {
            "--log",
            "examples/ab-test/test.csv",
            "--map",
            "action=version",
            "--map",
            "reward=retained",
            "--baseline-action",
            "old",
            "--candidate-action",
            "new",
            "--even-split",
            "--reward-range",
            "0,1"
        };

        Cli result = Cli.run("certify", line);

        assertThat(result.out())
                .startsWith(
                        "ACCEPT (FINITE_SAMPLE): With 95% confidence, the new policy's average reward per decision exceeds");
        assertThat(API.get("datasets/"
                                + StringUtils.substringBetween(result.out(), "dataset ", "\n")
                                        .strip())
                        .expect(200)
                        .text())
                .contains("test.csv");
        assertThat(result.out()).contains("risk spent    0.05").doesNotContain("rules  ");
        assertThat(Cli.run("certify", ArrayUtils.addAll(ArrayUtils.removeAll(line, 8, 9), "--map", "features=platform"))
                        .out())
                .containsPattern("rules +when,action,probability\\R.*,new,1")
                .contains("risk spent    0.1");
        assertThat(Cli.verify(
                                API,
                                StringUtils.substringBetween(result.out(), "certification ", "\n")
                                        .strip(),
                                folder)
                        .exitCode())
                .isZero();
        assertThat(Cli.run("certify", ArrayUtils.removeAll(line, 2, 3)).err())
                .contains("--map action=")
                .doesNotContain("?");
        assertThat(Cli.run(
                                "certify",
                                ArrayUtils.addAll(
                                        line,
                                        "--map",
                                        "compute=a:least(1, 2)",
                                        "--map",
                                        "compute=retained:retained + a"))
                        .err())
                .contains("--reward-range: The reward 2", "--map compute=capped:least(reward, 1)");
    }

    @Test
    void rulesHaveOneDigestHoweverTheyAreWritten() {
        String canonical = "when,action,probability\nrecency > 6 and channel <> 'store',mail,1\n,,1\n";

        Stream.of(
                        "When;Action\n(recency>6.0) AND channel != 'store';mail\n;\n",
                        "when,action\n\"\"\"recency\"\" > 6 and channel <> 'store'\",mail\nELSE,\n",
                        canonical,
                        "[{\"when\": \"recency > 6 and channel <> 'store'\", \"action\": \"mail\"}, {\"when\": null, \"action\": null}]")
                .forEach(file -> assertThat(API.get("policies/" + API.upload("policies", file) + "/content")
                                .text())
                        .as(file)
                        .isEqualTo(canonical));
        assertThat(API.get("policies/" + NOTHING).json().get("kind").asString()).isEqualTo("RULES");
    }

    @Test
    void givenRulesAreCertifiedAndTheCertificateSaysHowTheLogWasRead() {
        JsonNode certificate = verified(plus(
                ASK,
                "candidatePolicyId",
                API.upload("policies", "when,action\nrecency > 6,mail\n,\n"),
                "candidateSawData",
                false));

        assertThat(certificate.at("/improvement/lowerBound").asDouble()).isBetween(0.005, 0.025);
        assertThat(certificate.at("/inputParameters/reward").asString()).isEqualTo("bought");
        assertThat(certificate.get("lossBound").asDouble())
                .isEqualTo(1 - certificate.at("/candidateReturn/lowerBound").asDouble());
    }

    @Test
    void learnedRulesRunInADatabaseAsTheyDoHere() {
        JsonNode certificate = verified(plus(ASK, "maxRules", 2));
        String path = "policies/" + certificate.get("policyId").asString();
        String sql = API.get(path + "/download?format=sql").expect(200).text();

        assertThat(certificate.get("method").asString()).isEqualTo("LEARNED_RULES");
        assertThat(API.get(path + "/content").text().lines()).hasSize(4);
        assertThat(Node.shared()
                        .jdbc()
                        .sql(
                                "select " + sql
                                        + " from (values (12, 20, 'web', 0), (1, 900, 'web', 0), (1, 20, 'store', 0)) c (recency, spent, channel, x0)")
                        .query(String.class)
                        .list())
                .containsExactly("mail", "coupon", "none");
        assertThat(API.post("policies", API.get(path + "/download?format=json").text())
                        .json()
                        .get("sha256"))
                .isEqualTo(certificate.get("policySha256"));
        assertThat(API.postJson(
                                "certifications",
                                plus(
                                        ASK,
                                        "candidatePolicyId",
                                        certificate.get("policyId").asString(),
                                        "candidateSawData",
                                        false))
                        .expect(422)
                        .text())
                .contains("it has seen them");
    }

    @Test
    void labelsStayTextInSql() {
        String label = "x\\'); drop table policy; --";
        String id = API.upload(
                "policies",
                Api.JSON.writeValueAsString(List.of(
                        Map.of("when", "\"a\"\"b\" = '" + label.replace("'", "''") + "'", "action", label),
                        Map.of("when", "", "action", "007"))));
        String sql = API.get("policies/" + id + "/download?format=sql").text();

        assertThat(sql).doesNotContain("\\");
        assertThat(Node.shared()
                        .jdbc()
                        .sql("select " + sql + " from (values (?), ('other')) t (\"a\"\"b\")")
                        .param(label)
                        .query(String.class)
                        .list())
                .containsExactly(label, "007");
    }

    @ParameterizedTest
    @CsvSource({"a,actionColumn,new_pick", "b,probabilityColumn,p_new"})
    void theGateKnowsAnOutsideModelOnlyByItsArtifact(String digit, String field, String column) {
        String artifact = digit.repeat(64);

        JsonNode certificate =
                verified(plus(ASK, "candidatePolicyId", external(artifact, field, column), "candidateSawData", false));

        String baseline = "&baseline=" + certificate.get("baselineSha256").asString();
        assertThat(certificate.get("assumptions").toString()).contains("SCORES_FROM_ARTIFACT", artifact);
        assertThat(Stream.of(
                                "artifact=" + artifact,
                                "policy=" + artifact,
                                "artifact=" + "c".repeat(64),
                                "artifact=" + certificate.get("policySha256").asString())
                        .map(term -> decision(term + baseline)))
                .containsExactly("ALLOW", "DENY", "DENY", "DENY");
    }

    @Test
    void rulesOnTheStateGetTheMarkovChecks() {
        Map<String, Object> shop = Shop.request(API, 4000, 1);
        String always = API.upload("policies", "action\nwait\n");

        JsonNode proposed = verified(plus(shop, "baselinePolicyId", always, "margin", -1));
        JsonNode ruled = verified(plus(
                shop,
                "candidatePolicyId",
                API.upload("policies", "when,action\nstate = 'new',offer\n,wait\n"),
                "candidateSawData",
                false,
                "check",
                "FLOW"));

        assertThat(proposed.get("assumptions").toString()).contains("LOSS_BOUND_RANGE");
        assertThat(ruled.get("assumptions").toString())
                .contains("LOSS_BOUND_ACTIONS")
                .doesNotContain("UNLISTED_STATES");
    }

    @Test
    void aFilterOnTheOutcomeIsConditional() {
        String log = API.upload("datasets?reward=bought&where=action%3C%3E'coupon'", Offers.log(20_000, 3, 2, true));

        JsonNode certificate = verified(plus(
                ASK, "datasetId", log, "candidatePolicyId", API.upload("policies", "action\nmail\n"), "margin", -0.5));

        assertThat(certificate.get("guarantee").asString()).isEqualTo("CONDITIONAL");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            when,action;age > 1,a                  | Line 2, column when: The rules do not say what all others get
            when,action;sqrt(age) > 1,a;,b         | Line 2, column when: There is no function
            when,action;reward > 0,a;,b            | not known before the action
            when,action;,a;age > 1,b               | Line 3, column when: This rule can never decide
            when,action,probability;,a,0.5;,b,0.4  | Rule 1 has probabilities summing to 0.9
            segment,action;gold,a                  | There is no state column
            """)
    void badRulesNameThePlaceAndStoreNothing(String file, String cause) {
        long stored = Node.shared().count("policy");

        assertThat(API.post("policies", file.replace(';', '\n')).expect(422).text())
                .contains(cause);
        assertThat(Node.shared().count("policy")).isEqualTo(stored);
    }

    @Test
    void policiesThatDoNotFitTheLogAreRefused() {
        Map.of(
                        API.upload("policies", "when,action\nbought,mail\n,none\n"),
                                "which is not known before the action",
                        API.upload("policies", "when,action\nage > 3,mail\n,none\n"), "neither the state nor a feature",
                        API.upload("policies", "when,action\n1 / (recency - 3) > 0,mail\n,none\n"), "divides by zero",
                        external("d".repeat(64), "actionColumn", "p_new"), "which is no action of the log",
                        external("d".repeat(64), "probabilityColumn", "new_pick"), "which is no probability",
                        external("d".repeat(64), "actionColumn", "recency"), "not among the data's scores")
                .forEach((policy, cause) -> assertThat(API.postJson(
                                        "certifications",
                                        plus(ASK, "candidatePolicyId", policy, "candidateSawData", false))
                                .expect(422)
                                .text())
                        .contains(cause));
        assertThat(API.postJson(
                                "certifications",
                                plus(
                                        ASK,
                                        "candidatePolicyId",
                                        API.upload("policies", "when,action\nrecency > 3,mail\n,none\n")))
                        .expect(422)
                        .text())
                .contains("/candidateSawData");
        assertThat(API.post("datasets?compute=x:sqrt(2)", "action,reward\na,1\n")
                        .expect(400)
                        .text())
                .contains("compute", "no function");
    }
}
