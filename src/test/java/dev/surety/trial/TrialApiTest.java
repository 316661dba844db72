package dev.surety.trial;

import static dev.surety.support.Api.plus;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class TrialApiTest {
    private static final AtomicInteger TEAMS = new AtomicInteger();
    private static final Map<String, Object> UNIT = Map.of("min", 0, "max", 1);
    private static final Instant PAST = Instant.parse("2026-01-05T00:00:00Z");

    private final String team = "trials" + TEAMS.incrementAndGet();
    private final Api api = Secured.member(team, "write");
    private final JsonNode old = api.post("policies", "action\nold\n").json();
    private final JsonNode fresh = api.post("policies", "action\nnew\n").json();
    private final Map<String, Object> request = Map.of(
            "baselinePolicyId",
            old.get("id").asString(),
            "candidatePolicyId",
            fresh.get("id").asString(),
            "rewardRange",
            UNIT);

    @TempDir
    Path folder;

    private static String day(Instant first, int day, double gain, double leaving) {
        SplittableRandom random = new SplittableRandom(day + first.getEpochSecond());
        return IntStream.range(0, 600)
                .mapToObj(row -> {
                    int arm = random.nextInt(2);
                    return "%s,%s,%s,%s,0.5"
                            .formatted(
                                    first.plusSeconds(86_400L * day + 144L * row),
                                    arm == 1 ? "new" : "old",
                                    random.nextDouble() < 0.4 + arm * gain,
                                    random.nextDouble() < 0.1 + arm * leaving);
                })
                .collect(joining("\n", "time,action,reward,left,propensity\n", "\n"));
    }

    private String start(Object... fields) {
        return "trials/"
                + api.postJson("trials", plus(request, fields)).expect(201).id();
    }

    private Api.Answer send(String trial, String query, String log) {
        return api.postJson(trial + "/batches", Map.of("datasetId", api.upload("datasets" + query, log)));
    }

    private JsonNode add(String trial, String log) {
        send(trial, "?metrics=left", log).expect(202);
        return api.get(trial + "?wait=600").json();
    }

    private JsonNode gate() {
        return api.get("gate?policy=%s&baseline=%s"
                        .formatted(
                                fresh.get("sha256").asString(),
                                old.get("sha256").asString()))
                .json();
    }

    private JsonNode verified(JsonNode trial) {
        assertThat(trial.get("status").asString()).as(trial::toString).isEqualTo("ACCEPTED");
        String id = trial.get("certificationId").asString();
        assertThat(Cli.verify(api, id, folder).out()).startsWith("SOUND");
        api.get("/certifications/" + id).expect(200);
        return api.await(id).get("certificate");
    }

    @Test
    void aTrialIsPendingThenAllowedAndWithdrawnWhenAGuardrailBreaks() {
        String trial = start(
                "guardrails", List.of(Map.of("metric", "left", "lowerIsBetter", true, "range", UNIT, "margin", -0.06)));
        JsonNode state = null;
        for (int day = 0; day < 7; day++) {
            assertThat(gate().get("decision").asString()).isEqualTo("PENDING");
            state = add(trial, day(PAST, day, 0.15, 0));
        }

        JsonNode certificate = verified(state);
        assertThat(state.get("looks").findValuesAsString("rows")).hasSize(7).endsWith("4200");
        assertThat(certificate.get("riskSpent").asDouble()).isEqualTo(0.05);
        assertThat(certificate.get("assumptions").toString())
                .contains("the caller's word")
                .doesNotContain("FIXED_SIZE");
        assertThat(certificate.get("inputSha256").asString())
                .isEqualTo(DigestUtils.sha256Hex(state.get("batches").findValuesAsString("datasetId").stream()
                        .map(id ->
                                api.get("datasets/" + id).json().get("sha256").asString() + "\n")
                        .collect(joining())));
        assertThat(api.get("certifications").json().get("items")).hasSize(1);
        assertThat(gate().get("decision").asString()).isEqualTo("ALLOW");
        assertThat(Site.of(api).page("/" + trial).select(".band, #guardrails")).hasSize(2);

        for (int day = 7; day < 14; day++) {
            state = add(trial, day(PAST, day, 0.15, 0.25));
        }
        assertThat(state.get("reason").asString()).contains("the guardrail on \"left\" is broken");
        assertThat(gate().get("failedTerm").asString()).isEqualTo("harmful");
        send(trial, "?metrics=left", day(PAST, 14, 0, 0)).expect(409);
        assertThat(api.post(trial + "/close", "").json().get("status").asString())
                .isEqualTo("HARMFUL");
        assertThat(Site.of(api).page("/trials").text()).contains("Harmful");
        api.post(trial + "/lift", "").expect(403);
        Secured.member(team, "admin").post(trial + "/lift", "").expect(200);
        assertThat(gate().get("decision").asString()).isEqualTo("ALLOW");
    }

    @Test
    void aTrialThatWaitsForItsPeriodSaysUntilWhen() {
        assertThat(add(start(), day(PAST, 0, 0.5, 0)).get("reason").asString())
                .endsWith("a period of 7d ends, so send the rows up to 2026-01-12T00:00:00Z.");
    }

    @Test
    void rowsFromAfterTheStartNeedNobodysWord() {
        String trial = start("candidateSawData", true, "period", "1d");

        assertThat(send(trial, "", day(PAST, 0, 0.3, 0)).expect(422).text()).contains("dated after it began");
        assertThat(verified(add(
                                trial,
                                day(Instant.now().plus(Duration.ofHours(1)).truncatedTo(ChronoUnit.HOURS), 0, 0.4, 0)))
                        .get("assumptions")
                        .toString())
                .contains("ROWS_AFTER_START")
                .doesNotContain("CANDIDATE_UNSEEN");
    }

    @Test
    void aBadBatchIsRefusedWithItsCauseAndChangesNothing() {
        String trial = start("minPropensity", 0.4);
        String first = day(PAST, 1, 0, 0);
        JsonNode before = add(trial, first);
        String next = day(PAST, 2, 0, 0);

        Map.of(
                        "had rows of this dataset",
                        first,
                        "had rows of this",
                        first + next.substring(next.indexOf('\n') + 1),
                        "from before the end",
                        day(PAST, 0, 0, 0),
                        "outside the declared range",
                        next.replaceFirst("(true|false),(true|false),0.5", "2,false,0.5"),
                        "Declare the least",
                        next.replaceFirst(",0.5\n", ",0.1\n"),
                        "with ?time=",
                        next.replaceFirst("time", "when"))
                .forEach((cause, log) -> assertThat(
                                send(trial, "?metrics=left", log).expect(422).text())
                        .contains(cause));
        assertThat(send(trial, "?metrics=reward&reward=left", next).expect(422).text())
                .contains("was read with");
        assertThat(api.get(trial).json()).isEqualTo(before);
        Map.of("rewardRange", "Declare that range", "candidatePolicyId", "needs a candidate")
                .forEach((field, cause) -> assertThat(api.postJson("trials", plus(request, field, null))
                                .expect(422)
                                .text())
                        .contains(cause));
    }

    @Test
    void aRetriedBatchCountsOnceAndBatchesSentAtOnceHaveOneOrder() {
        String trial = start();
        List<String> datasets = IntStream.range(0, 6)
                .mapToObj(day -> api.upload("datasets?time=", day(PAST, day, 0, 0)))
                .toList();

        IntStream.range(0, 12)
                .parallel()
                .forEach(i -> api.with("Idempotency-Key", "batch" + i / 2)
                        .postJson(trial + "/batches", Map.of("datasetId", datasets.get(i / 2)))
                        .expect(202));

        JsonNode state = api.get(trial + "?wait=600").json();
        String again = start();
        state.get("batches")
                .forEach(batch -> api.postJson(again + "/batches", Map.of("datasetId", batch.get("datasetId")))
                        .expect(202));
        assertThat(state.get("looks").findValuesAsString("rows"))
                .containsExactly("600", "1200", "1800", "2400", "3000", "3600");
        assertThat(api.get(again + "?wait=600").json().get("looks")).isEqualTo(state.get("looks"));
    }

    @Test
    void anOpenTrialOnTheSameRowsIsChargedOnceAndItsPendingShowsWhyTheAcceptWillNotDo() {
        Api admin = Secured.member(team, "admin");
        admin.postJson("standards", Map.of("name", "twice", "maxRiskSpent", 0.1))
                .expect(201);
        admin.postJson("standards", Map.of("name", "once", "maxRiskSpent", 0.05))
                .expect(201);
        String dataset = api.upload("datasets", day(PAST, 0, 0.5, 0));
        String trial = start();
        api.postJson(trial + "/batches", Map.of("datasetId", dataset)).expect(202);
        assertThat(api.get(trial + "?wait=600").json().get("status").asString()).isEqualTo("OPEN");
        api.certify(plus(request, "datasetId", dataset, "candidateSawData", false));

        String question = "gate?policy=%s&baseline=%s&standard="
                .formatted(fresh.get("sha256").asString(), old.get("sha256").asString());
        assertThat(api.get(question + "twice").text()).contains("ALLOW");
        assertThat(api.get(question + "once").text())
                .contains("PENDING", "still open", "spent a risk of 0.1. ", "maxRiskSpent is 0.05");
    }

    @Test
    void oldRowsAreNotMadeFreshByALaterBatch() {
        Secured.member(team, "admin")
                .postJson("standards", Map.of("name", "recent", "maxDataAge", "30d"))
                .expect(201);
        String trial = start();
        add(trial, day(PAST.minus(Duration.ofDays(3650)), 0, 0.5, 0));
        Instant recent = PAST.minus(Duration.ofDays(3650))
                .plus(Duration.ofDays(7
                        * (Duration.between(PAST.minus(Duration.ofDays(3650)), Instant.now())
                                                .toDays()
                                        / 7
                                - 1)));

        assertThat(verified(add(trial, day(recent, 0, 0.1, 0))).get("dataUntil").asString())
                .startsWith("2016");
        assertThat(api.get("gate?standard=recent&policy=%s&baseline=%s"
                                .formatted(
                                        fresh.get("sha256").asString(),
                                        old.get("sha256").asString()))
                        .text())
                .contains("DENY", "maxDataAge");
    }

    @Test
    void aRevokedTrialCoversItsRowsInAnotherFile() {
        String first = day(PAST, 0, 0.4, 0);
        String next = day(PAST, 1, 0.4, 0);
        api.postJson(
                        "certifications/"
                                + add(start("period", "1d"), first)
                                        .get("certificationId")
                                        .asString() + "/revoke",
                        Map.of("reason", "wrong"))
                .expect(200);

        api.certify(plus(request, "datasetId", api.upload("datasets", first + next.substring(next.indexOf('\n') + 1))));

        assertThat(gate().get("failedTerm").asString()).isEqualTo("revoked");
    }

    @Test
    void aDayWithoutTimesComesOnceAndAFirstHourIsNoWholeDay() {
        String trial = start("period", "1d");
        UnaryOperator<String> dateOnly = log -> log.replaceAll("T[\\d:]+Z", "");

        assertThat(add(trial, dateOnly.apply(day(PAST, 0, 0.5, 0)))
                        .get("status")
                        .asString())
                .isEqualTo("OPEN");
        assertThat(send(
                                trial,
                                "?metrics=left",
                                dateOnly.apply(
                                        day(PAST, 0, 0.1, 0).substring(0, 9000).replaceFirst("\n[^\n]*$", "\n")))
                        .expect(422)
                        .text())
                .containsAnyOf("from before the end", "had rows");
        verified(add(trial, dateOnly.apply(day(PAST, 1, 0.5, 0))));
    }

    @Test
    void aFindingInABatchStopsTheAccept() {
        String trial = start("period", "1d");

        JsonNode state = add(trial, day(PAST, 0, 0.4, 0).replace(",0.5\n", ",0.25\n"));

        assertThat(List.of(
                        state.get("status").asString(),
                        state.at("/findings/0/code").asString()))
                .containsExactly("OPEN", "WRONG_PROPENSITIES");
    }

    @ParameterizedTest
    @ValueSource(strings = {"AUTO", "WORST_CASE", "IMPORTANCE_SAMPLING"})
    void episodesEndInEvidenceThatVerifies(String check) {
        Map<String, Object> shop = Shop.request(api, 50, 1);
        String trial = "trials/"
                + api.postJson(
                                "trials",
                                plus(
                                        shop,
                                        "datasetId",
                                        null,
                                        "check",
                                        check,
                                        "candidatePolicyId",
                                        api.upload("policies", "state,action\nnew,offer\nloyal,wait\n")))
                        .expect(201)
                        .id();
        for (int seed = 2; seed < 8; seed++) {
            send(trial, "", Shop.log(1200, seed).replaceAll("(?m)^(?=\\d)", seed + "-"))
                    .expect(202);
        }

        JsonNode state = api.get(trial + "?wait=600").json();

        verified(state);
        assertThat(state.get("looks").size() == 6)
                .as("every batch is looked at")
                .isEqualTo(check.equals("IMPORTANCE_SAMPLING"));
    }

    @Test
    void anEpisodeMayNotGoOnInTheNextBatch() {
        String trial = start("discount", 0.9);
        send(trial, "", "episode,state,action,reward,next_state,truncated\nann,s,old,0,t,1\nbo,s,new,1,s,1\n")
                .expect(202);

        assertThat(send(trial, "", "episode,state,action,reward,next_state,truncated\nann,t,new,1,s,1\n")
                        .expect(422)
                        .text())
                .contains("goes on with episode \\\"ann\\\"");
    }

    @Test
    void aRejectThatLacksDataStartsATrialAndANightlyJobFeedsIt() throws IOException {
        Api open = Node.shared().api();
        UnaryOperator<String> named = text -> text.replace("new", team).replace("reward", "won");
        String job = open.certify(Map.of(
                        "datasetId",
                        open.upload("datasets?reward=won&time=", named.apply(day(PAST, 50, 0.1, 0))),
                        "rewardRange",
                        UNIT,
                        "confidence",
                        0.999,
                        "baselinePolicyId",
                        open.upload("policies", "action\nold\n"),
                        "candidatePolicyId",
                        open.upload("policies", "action\n" + team + "\n")))
                .get("id")
                .asString();
        String action =
                Site.of(open).page("/certifications/" + job).select("#trial").attr("action");
        String trial = StringUtils.substringAfterLast(
                Site.of(open).submit(action, Map.of("start", "")).expect(303).header("Location"), "/");
        Path saved = folder.resolve("candidate.csv");
        Path live = Files.writeString(folder.resolve("live.csv"), "action\n" + team + "\n");
        String other = Cli.run(
                        "trial",
                        "--baseline-action",
                        team,
                        "--candidate-action",
                        "old",
                        "--reward-range",
                        "0,1",
                        "--policy-out",
                        saved)
                .out()
                .strip();
        Path weak = Files.writeString(folder.resolve("1.csv"), named.apply(day(PAST, 51, 0.05, 0)));
        Path strong = Files.writeString(folder.resolve("2.csv"), named.apply(day(PAST, 52, 0.55, 0)));

        assertThat(Stream.of(weak, weak, strong)
                        .map(log ->
                                Cli.run("batch", "--trial", trial, "--log", log).exitCode()))
                .containsExactly(3, 3, 0);
        assertThat(open.get("trials/" + trial).json().get("looks")).hasSize(2);
        assertThat(Cli.run("batch", "--trial", other, "--log", strong, "--map", "reward=won", "--map", "time=")
                        .out())
                .startsWith("HARMFUL");
        assertThat(Cli.run("gate", "--policy", saved, "--baseline", live).out()).contains("DENY", "harmful");
        assertThat(Cli.run("gate", "--policy", saved, "--baseline", live, "--standard", "absent")
                        .out())
                .contains("DENY", "absent");
    }
}
