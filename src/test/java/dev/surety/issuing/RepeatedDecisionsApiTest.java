package dev.surety.issuing;

import static dev.surety.support.Api.plus;
import static dev.surety.support.Subscribers.UNIT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.certification.Archives;
import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Site;
import dev.surety.support.Subscribers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Questions with a horizon, and about each decision, from the request to the gate. {@link Subscribers} gives the true gains. */
class RepeatedDecisionsApiTest {
    private static final Api API = Node.shared().api();
    private static final List<Map<String, Object>> GUARDRAILS = List.of(
            Map.of("metric", "kept", "range", UNIT, "margin", -0.8), Map.of("where", "region = 'north'", "margin", 0));

    @TempDir
    Path folder;

    private static JsonNode gate(Api api, JsonNode job, String terms) {
        return api.get("gate?policy=" + job.at("/certificate/candidateSha256").asString() + "&baseline="
                        + job.at("/certificate/baselineSha256").asString() + terms)
                .json();
    }

    private static JsonNode accepted(JsonNode job, double trueGain) {
        JsonNode certificate = job.get("certificate");
        assertThat(certificate.get("verdict").asString())
                .as(certificate::toString)
                .isEqualTo("ACCEPT");
        assertThat(certificate.at("/improvement/lowerBound").asDouble()).isBetween(0.0, trueGain);
        assertThat(certificate.at("/improvement/estimate").asDouble()).isCloseTo(trueGain, within(trueGain / 2));
        return job;
    }

    private static Document page(JsonNode job) {
        return Site.of(API).page("/certifications/" + job.get("id").asString());
    }

    private String verified(Api api, String job) {
        Cli run = Cli.verify(api, job, folder);
        assertThat(run.out()).startsWith("SOUND");
        return run.out();
    }

    private static String formatOf(JsonNode job) throws IOException {
        return new String(Archives.evidenceOf(job).get("format"), UTF_8).strip();
    }

    @Test
    void aRuleWithAMemoryIsProvedOverAHorizonWithItsGuardrails() throws IOException {
        String once = Subscribers.rule("times(action = 'visit') = 0", "visit");
        JsonNode job = accepted(
                API.certify(plus(
                        Subscribers.request(API, Subscribers.investing("visit", 4000, 1), once),
                        "horizon",
                        3,
                        "guardrails",
                        GUARDRAILS)),
                0.9);

        assertThat(job.at("/certificate/discount").asDouble()).isEqualTo(1);
        assertThat(job.at("/certificate/shareAffected").asDouble()).isCloseTo(1, within(0.05));
        assertThat(formatOf(job)).isEqualTo("surety-evidence/3");
        assertThat(verified(API, job.get("id").asString())).contains("horizon 3");
        assertThat(Archives.verify(
                        folder,
                        Archives.signedAgain(Archives.evidenceOf(job), predicate -> predicate.put("horizon", 12))))
                .startsWith("1 NOT SOUND");
        assertThat(gate(API, job, "").toString())
                .contains("ALLOW", "over a horizon of 3", "\"horizon\":3")
                .doesNotContain("eachDecision");
        assertThat(page(job).text())
                .contains(
                        "Horizon: 3 steps",
                        "times(action = 'visit') = 0",
                        "of the logged episodes, at one step or more");
    }

    @Test
    void eachDecisionIsProvedOnAllTheRows() throws IOException {
        JsonNode job = accepted(
                API.certify(plus(
                        Subscribers.request(
                                API, Subscribers.prompting("prompt", 1000, 2), Subscribers.rule("fresh = 0", "prompt")),
                        "eachDecision",
                        true,
                        "guardrails",
                        GUARDRAILS)),
                0.2);

        assertThat(formatOf(job)).isEqualTo("surety-evidence/3");
        assertThat(verified(API, job.get("id").asString())).contains("each decision by its own reward");
        assertThat(gate(API, job, "").toString())
                .contains("ALLOW", "\"eachDecision\":true")
                .doesNotContain("horizon");
        assertThat(page(job).text())
                .contains("Each decision by its own reward", "Baseline's average", "66.7% of the logged decisions");
    }

    @Test
    void onlyTheSameHorizonMeetsAStandardOrReversesAnAccept() {
        Api admin = Secured.member("quarterly", "admin");
        admin.postJson("standards", Map.of("name", "quarter", "horizon", 3, "maxRiskSpent", 0.5))
                .expect(201);
        String rules = Subscribers.rule("fresh = 1", "call");
        Map<String, Object> calling = Subscribers.request(admin, Subscribers.investing("call", 3000, 3), rules);
        Map<String, Object> stopping = plus(
                calling,
                "baselinePolicyId",
                calling.get("candidatePolicyId"),
                "candidatePolicyId",
                calling.get("baselinePolicyId"));

        JsonNode quarter = accepted(admin.certify(plus(calling, "standard", "quarter")), 0.9);
        JsonNode month = accepted(admin.certify(plus(stopping, "horizon", 1)), 0.3);

        assertThat(quarter.at("/certificate/horizon").asInt()).isEqualTo(3);
        assertThat(gate(admin, quarter, "&standard=quarter").get("decision").asString())
                .isEqualTo("ALLOW");
        assertThat(gate(admin, month, "&standard=quarter").toString()).contains("DENY", "does not have a horizon of 3");

        accepted(
                admin.certify(plus(
                        calling,
                        "horizon",
                        1,
                        "datasetId",
                        admin.upload(Subscribers.READ, Subscribers.prompting("call", 1000, 4)))),
                0.3);

        assertThat(gate(admin, month, "").get("failedTerm").asString()).isEqualTo("reversed");
    }

    private static JsonNode trial(Map<String, Object> request, List<String> logs) {
        String path = "trials/" + API.postJson("trials", request).expect(201).id();
        logs.forEach(log -> API.postJson(path + "/batches", Map.of("datasetId", API.upload(Subscribers.READ, log)))
                .expect(202));
        return API.get(path + "?wait=600").json();
    }

    private JsonNode acceptedIn(JsonNode trial, double trueGain) {
        assertThat(trial.get("status").asString()).as(trial::toString).isEqualTo("ACCEPTED");
        verified(API, trial.get("certificationId").asString());
        return accepted(API.await(trial.get("certificationId").asString()), trueGain);
    }

    @Test
    void aTrialTakesAHorizonAndItsHarmBlocksOnAnyHorizon() {
        Map<String, Object> request = Subscribers.policies(API, Subscribers.rule("step = 0", "write"));
        JsonNode trial = trial(
                plus(request, "horizon", 3, "guardrails", GUARDRAILS),
                List.of(Subscribers.investing("write", 30, 5), Subscribers.investing("write", 4000, 6)));
        JsonNode job = acceptedIn(trial, 0.9);

        assertThat(gate(API, job, "").toString()).contains("ALLOW", "\"horizon\":3");
        assertThat(Site.of(API).page("/trials/" + trial.get("id").asString()).text())
                .contains("over a horizon of 3 steps");

        trial(plus(request, "horizon", 1), List.of(Subscribers.investing("write", 1000, 7)));

        assertThat(gate(API, job, "").get("failedTerm").asString()).isEqualTo("harmful");
    }

    @Test
    void aTrialAsksAboutEachDecisionAndTakesACustomerOnce() {
        JsonNode trial = trial(
                plus(Subscribers.policies(API, Subscribers.rule("fresh = 0", "nudge")), "eachDecision", true),
                List.of(Subscribers.prompting("nudge", 10, 8), Subscribers.prompting("nudge", 600, 9)));
        String returning = Subscribers.prompting("nudge", 20, 10).replace("c10-3,", "c8-3,");

        assertThat(acceptedIn(trial, 0.2).at("/certificate/eachDecision").asBoolean())
                .isTrue();
        assertThat(API.postJson(
                                "trials/" + trial.get("id").asString() + "/batches",
                                Map.of("datasetId", API.upload(Subscribers.READ, returning)))
                        .expect(422)
                        .text())
                .contains("c8-3", "Send each episode once");
    }

    @Test
    void theFormAsksForAHorizonOnlyOfEpisodes() {
        Map<String, Object> fields = Map.of(
                "log",
                new Site.Attachment("log.csv", Subscribers.investing("greet", 50, 11)),
                "log.features",
                "fresh",
                "baselinePolicy",
                "always:none",
                "candidatePolicy",
                "always:greet",
                "horizon",
                "3");
        Map<String, Object> episodes =
                plus(fields, "log.episode", "customer", "log.step", "month", "log.episodeEnd", "TRUNCATED");
        Site site = Site.of(API);

        assertThat(site.submit("/new", episodes).expect(200).text())
                .contains("over a horizon of 3 steps", "id=\"horizon\"", "name=\"eachDecision\"");
        assertThat(site.submit("/new", fields).expect(422).text()).contains("Horizon: No later reward can count");
        assertThat(site.submit("/new", plus(fields, "horizon", null, "eachDecision", "true"))
                        .expect(422)
                        .text())
                .contains("pass for independent");
        assertThat(site.submit("/new", plus(episodes, "horizon", "1 2")).text())
                .contains("Horizon: ")
                .doesNotContain("horizon of 12");
    }

    private Cli certify(String log, Object... more) throws IOException {
        Stream<Object> reading = Arrays.stream(
                        StringUtils.substringAfter(Subscribers.READ, "?").split("&"))
                .flatMap(parameter -> Stream.of("--map", parameter));
        Stream<Object> asking = Stream.of(
                "--log",
                Files.writeString(folder.resolve("log.csv"), log),
                "--baseline-action",
                "none",
                "--reward-range",
                "0,1",
                "--horizon",
                3);
        return Cli.run(
                "certify",
                Stream.of(reading, asking, Arrays.stream(more))
                        .flatMap(Function.identity())
                        .toArray());
    }

    @Test
    void theCommandLinePrintsLearnedRulesWithTheirCap() throws IOException {
        Cli run = certify(Subscribers.investing("meet", 4000, 12));

        assertThat(run.out())
                .startsWith("ACCEPT")
                .contains("horizon       3", "% of episodes", "rules         when,action", "times(", ",meet,");
    }

    @Test
    void cappedRulesAreOneStepFromTheirOwnCertificate() throws IOException {
        Path saved = folder.resolve("capped.csv");
        Path uncapped = Files.writeString(folder.resolve("uncapped.csv"), Subscribers.rule("fresh >= 0", "pester"));
        String log = Subscribers.investing("pester", 3000, 13);
        Cli run = certify(log, "--candidate", uncapped, "--candidate-unseen", "--capped-out", saved);
        String page =
                "/certifications/" + StringUtils.substringAfterLast(run.out().strip(), "/");

        assertThat(run.out()).startsWith("REJECT").contains("capped rules  when,action", "--candidate " + saved);
        Document shown = Site.of(API).page(page);
        assertThat(shown.select("#advice").text()).contains("not yet certified", "times(");
        assertThat(shown.select("#capped a[download]").attr("href"))
                .endsWith("base64," + Base64.getEncoder().encodeToString(Files.readAllBytes(saved)));

        String next =
                Site.of(API).submit(page + "/capped", Map.of()).expect(303).header("Location");
        JsonNode capped = accepted(API.await(StringUtils.substringAfterLast(next, "/")), 0.9);

        assertThat(capped.at("/request/candidateSawData").asBoolean(true)).isFalse();
        assertThat(capped.at("/certificate/riskSpent").asDouble()).isCloseTo(0.1, within(0.01));
        assertThat(API.post("policies", Files.readString(saved)).json().get("sha256"))
                .isEqualTo(capped.at("/certificate/candidateSha256"));
        Site.of(API).submit(next + "/capped", Map.of()).expect(404);
    }

    @Test
    void theChangesOfATableCountOnlyTheRowsWithinTheHorizon() {
        JsonNode job = API.certify(Map.of(
                "datasetId",
                API.upload(
                        "datasets?episode=customer&step=month&state=fresh&episodeEnd=TRUNCATED",
                        Subscribers.investing("phone", 2000, 14)),
                "baselinePolicyId",
                API.upload("policies", "state,action\n0,none\n1,none\n"),
                "candidatePolicyId",
                API.upload("policies", "state,action\n0,none\n1,phone\n"),
                "candidateSawData",
                false,
                "rewardRange",
                UNIT,
                "horizon",
                2));

        assertThat(page(job).select("#changes").text())
                .contains("1 of 2 states", "within the horizon, 50% of its decisions");
    }

    @Test
    void aResultThatTheSecondVersionGivesIsSignedWithoutLaterWords() throws IOException {
        Map<String, Object> request = plus(
                Subscribers.policies(API, "action\nwave\n"),
                "datasetId",
                API.upload("datasets", "action,reward,count\nnone,0,70\nnone,1,30\nwave,0,30\nwave,1,70\n"),
                "evenSplit",
                true);
        JsonNode job = API.certify(request);
        byte[] statement = API.get("certifications/" + job.get("id").asString() + "/attestation")
                .json()
                .get("payload")
                .binaryValue();

        assertThat(job.at("/certificate/shareAffected").asDouble()).isEqualTo(1);
        assertThat(new String(statement, UTF_8))
                .contains("urn:surety:certificate:2")
                .doesNotContain("shareAffected");
        assertThat(formatOf(API.certify(plus(request, "waive", List.of("CARRY_OVER")))))
                .isEqualTo("surety-evidence/3");
    }
}
