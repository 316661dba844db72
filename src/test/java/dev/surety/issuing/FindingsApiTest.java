package dev.surety.issuing;

import static dev.surety.support.Api.plus;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.EverydayLogs;
import dev.surety.cli.Commands;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Range;
import dev.surety.support.Api;
import dev.surety.support.Export;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A finding on its way from the log to the API, the gate, the page and the command line. */
class FindingsApiTest {

    private static final AtomicInteger TEAMS = new AtomicInteger();

    private final Api api = Secured.member("findings" + TEAMS.incrementAndGet(), "write");

    @Test
    void aFindingRejectsAndAWaiverGivesAnAcceptThatTheGateTakesOnlyOnRequest() {
        Map<String, Object> request = new EverydayLogs(1, 0).fixedHorizon().uploadTo(api);

        JsonNode stopped = api.certify(request);
        JsonNode certificate = stopped.get("certificate");
        assertThat(certificate.get("verdict").asString()).isEqualTo("REJECT");
        assertThat(certificate.at("/findings/0/code").asString()).isEqualTo("NOT_MARKOV");
        assertThat(certificate.get("reason").asString())
                .contains(certificate.at("/findings/0/remedy").asString());
        assertThat(certificate.get("policySha256")).isEqualTo(certificate.get("baselineSha256"));
        assertThat(notices(stopped, ".notice.bad")).singleElement().asString().startsWith("Finding: NOT_MARKOV");
        assertThat(String.join(" ", notices(stopped, "p")))
                .containsOnlyOnce("Add what is missing")
                .doesNotContain("is proved");

        JsonNode waived = api.certify(plus(request, "waive", List.of("NOT_MARKOV")));
        assertThat(waived.at("/certificate/verdict").asString()).isEqualTo("ACCEPT");
        assertThat(notices(waived, ".notice")).anyMatch(text -> text.startsWith("Waived finding: NOT_MARKOV"));
        assertThat(decision(certificate, "")).isEqualTo("DENY");
        assertThat(decision(certificate, "&guarantees=CONDITIONAL")).isEqualTo("ALLOW");
    }

    @Test
    void anUploadsFindingAndWarningsReachItsCertificatesAndUnitIsTheWayOut() {
        Export export = new EverydayLogs(1, 0).randomisedByUser();

        JsonNode byRow = api.certify(export.uploadTo(api)).get("certificate");
        JsonNode byUser = api.certify(
                        export.uploadedWith("unit=user_id&unitReward=MEAN").uploadTo(api))
                .get("certificate");

        assertThat(byRow.get("findings").findValuesAsString("code")).contains("RANDOMISED_BY_UNIT");
        assertThat(byRow.get("warnings").valueStream().map(JsonNode::asString))
                .doesNotHaveDuplicates()
                .anyMatch(warning -> warning.contains("each row was read as an episode of one step"));
        assertThat(byUser.get("findings")).isEmpty();
    }

    @Test
    void aFileOfSingleDecisionsHasTheSameBoundAtAnyDiscount() {
        Map<String, Object> request = new EverydayLogs(1, 0.2).hiddenContext().uploadTo(api);

        assertThat(Stream.of(0, 0.99, 1)
                        .map(discount ->
                                api.certify(plus(request, "discount", discount)).get("certificate")))
                .allMatch(certificate -> certificate.at("/returnRange/max").asDouble() == 1)
                .extracting(certificate -> certificate.get("improvement"))
                .containsOnly(api.certify(request).at("/certificate/improvement"));
    }

    /** B goes on to a ruin once in 200 times, which a small log may not show. */
    @Test
    void aFileThatCouldHoldLongerEpisodesKeepsItsWideRange() {
        String rows = "s,A,0.5,1\ns,B,0.6,1\n".repeat(60);
        Export export = new Export(
                "state,action,reward,terminal\n" + rows,
                "",
                "s,A",
                "s,B",
                new Declarations(0.99, new Range(-1, 1), null, null));

        JsonNode certificate = api.certify(export.uploadTo(api)).get("certificate");

        assertThat(certificate.get("verdict").asString()).isEqualTo("REJECT");
        assertThat(certificate.get("warnings").toString()).contains("set discount to 0");
    }

    @Test
    void aModelsDeclarationAndItsTerminalStatesReachTheCertificate() {
        String model = "state,action,next_state,probability,reward,error\ns,stay,calm,1,0.8,0\ns,go,goal,1,1,0.6\n";
        Function<String, JsonNode> certify = rewards -> api.certify(Map.of(
                        "modelId", api.upload("models?rewards=" + rewards, model),
                        "baselinePolicyId", api.upload("policies", "state,action\ns,stay\ncalm,stay\n"),
                        "discount", 0.5,
                        "rewardRange", Map.of("min", 0, "max", 1)))
                .get("certificate");

        assertThat(certify.apply("PAIRS").get("verdict").asString()).isEqualTo("ACCEPT");
        JsonNode moves = certify.apply("TRANSITIONS");
        assertThat(moves.get("verdict").asString()).isEqualTo("REJECT");
        assertThat(moves.get("warnings").toString()).contains("The baseline acts in state");
    }

    @Test
    void badWaiversAndActionsAreRefusedByName() {
        Map<String, Object> request = Shop.request(api, 50, 1);
        Map<String, String> refusals = Map.of(
                "\"waive\": [\"DRAFT\"]", "must be one of",
                "\"waive\": [null]", "waive",
                "\"availableActions\": {\"new\": []}", "availableActions",
                "\"availableActions\": {\"new\": null}", "availableActions",
                "\"availableActions\": {\"new\": [\"wait\", null]}", "availableActions",
                "\"availableActions\": {\"new\": [\"wait\"]}", "takes action");

        refusals.forEach((field, cause) -> {
            Api.Answer answer = api.postJson(
                    "certifications",
                    "{" + field + "," + Api.JSON.writeValueAsString(request).substring(1));
            assertThat(answer.status()).as(field).isIn(400, 422);
            assertThat(answer.text()).contains(cause);
        });
    }

    @Test
    void theFormTakesWaivers() {
        Export export = new EverydayLogs(1, 0).fixedHorizon();
        Map<String, Object> fields = Map.of(
                "log",
                new Site.Attachment("log.csv", export.csv()),
                "baseline",
                new Site.Attachment("live.csv", "state,action\n" + export.baseline()),
                "discount",
                "0.95",
                "certify",
                "true");

        String job = Site.of(api)
                .submit("/new", plus(fields, "waive", "not_markov, DRIFT"))
                .expect(303)
                .header("Location");

        assertThat(api.await(StringUtils.substringAfterLast(job, "/"))
                        .at("/request/waive")
                        .toString())
                .isEqualTo("[\"NOT_MARKOV\",\"DRIFT\"]");
        assertThat(Site.of(api)
                        .submit("/new", plus(fields, "waive", "all"))
                        .expect(422)
                        .text())
                .contains("Findings to waive");
    }

    @Test
    void theCommandLineNamesAFindingAndCanWaiveIt(@TempDir Path folder) throws IOException {
        Export export = new EverydayLogs(2, 0).fixedHorizon();
        List<String> words = List.of(
                "certify",
                "--url",
                Node.shared().api().base(),
                "--discount",
                "0.95",
                "--reward-range",
                "0,1",
                "--log",
                Files.writeString(folder.resolve("log.csv"), export.csv()).toString(),
                "--baseline",
                Files.writeString(folder.resolve("live.csv"), "state,action\n" + export.baseline())
                        .toString());
        Function<List<String>, String> run = more -> {
            StringWriter out = new StringWriter();
            String[] all = Stream.concat(words.stream(), more.stream()).toArray(String[]::new);
            return Commands.run(new PrintWriter(out), new PrintWriter(new StringWriter()), all) + " " + out;
        };

        assertThat(run.apply(List.of())).startsWith("1 REJECT").contains("Add what is missing", "waive NOT_MARKOV");
        assertThat(run.apply(List.of("--waive", "DRIFT,NOT_MARKOV"))).startsWith("0 ACCEPT (CONDITIONAL)");
    }

    private List<String> notices(JsonNode job, String selector) {
        return Site.of(api)
                .page("/certifications/" + job.get("id").asString())
                .select("#verdict " + selector)
                .eachText();
    }

    private String decision(JsonNode certificate, String terms) {
        return api.get("gate?policy=%s&baseline=%s%s"
                        .formatted(
                                certificate.get("candidateSha256").asString(),
                                certificate.get("baselineSha256").asString(),
                                terms))
                .json()
                .get("decision")
                .asString();
    }
}
