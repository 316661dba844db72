package dev.surety.gate;

import static dev.surety.support.Api.plus;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Chance;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A team with a write key, which wants its policy through. */
class StandardTest {
    private static final AtomicInteger TEAMS = new AtomicInteger();
    private static final Map<String, Object> UNIT = Map.of("min", 0, "max", 1);
    private static final Map<String, Object> KEPT = Map.of("metric", "kept", "range", UNIT, "margin", -0.1);
    private static final Map<String, Object> STANDARD = Map.of(
            "name",
            "launch",
            "discount",
            0.9,
            "rewardRange",
            UNIT,
            "maxDataAge",
            "30d",
            "guardrails",
            List.of(KEPT),
            "returnRange",
            Map.of("min", 0, "max", 2),
            "columns",
            Map.of("reward", "profit", "episode", "customer"));
    private static final String READ = "datasets?reward=profit&episode=customer&metrics=kept";

    private final String team = "eager" + TEAMS.incrementAndGet();
    private final Api admin = Secured.member(team, "admin");
    private final Api api = Secured.member(team, "write");
    private final JsonNode old = api.post("policies", "action\nold\n").json();
    private final JsonNode fresh = api.post("policies", "action\nnew\n").json();

    /** Two steps. The new action earns more at first, and then costs what is given. It always gets more clicks. */
    private static String log(int customers, long seed, double cost, Instant until) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log =
                new StringBuilder("customer,step,time,state,action,profit,clicks,kept,terminal,propensity\n");
        for (int customer = 0; customer < customers; customer++) {
            int first = random.nextInt(2);
            Instant time = until.minusSeconds(customers - customer);
            log.append("c%d,0,%s,start,%s,%s,%d,0,0,0.5\n"
                    .formatted(
                            customer,
                            time,
                            first == 1 ? "new" : "old",
                            random.nextDouble() < 0.3 + 0.3 * first,
                            first));
            log.append("c%d,1,%s,%s,%s,%s,0,1,1,0.5\n"
                    .formatted(
                            customer,
                            time,
                            first == 1 ? "spoilt" : "fine",
                            random.nextBoolean() ? "new" : "old",
                            random.nextDouble() < 0.8 - cost * first));
        }
        return log.toString();
    }

    private static String log(long seed, double cost) {
        return log(3000, seed, cost, Instant.now().minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.DAYS));
    }

    private Map<String, Object> request(String route, String log) {
        return Map.of(
                "datasetId",
                api.upload(route, log),
                "baselinePolicyId",
                old.get("id").asString(),
                "candidatePolicyId",
                fresh.get("id").asString(),
                "standard",
                "launch");
    }

    /** The standard's question, asked without naming it. */
    private static Map<String, Object> unnamed(Map<String, Object> request) {
        return plus(
                request,
                "standard",
                null,
                "discount",
                0.9,
                "rewardRange",
                UNIT,
                "returnRange",
                STANDARD.get("returnRange"),
                "guardrails",
                List.of(KEPT));
    }

    private JsonNode ask(String terms) {
        return api.get("gate?policy=%s&baseline=%s%s"
                        .formatted(
                                fresh.get("sha256").asString(),
                                old.get("sha256").asString(),
                                terms))
                .expect(200)
                .json();
    }

    private String failed(String terms) {
        JsonNode answer = ask(terms);
        return answer.path("failedTerm").asString(answer.get("decision").asString());
    }

    private String accepted(Map<String, Object> request) {
        JsonNode job = api.certify(request);
        assertThat(job.at("/certificate/verdict").asString()).as(job::toString).isEqualTo("ACCEPT");
        return job.get("id").asString();
    }

    @Test
    void aStandardFillsInTheQuestionAndOnlyItsNewestVersionAllows() {
        api.postJson("standards", STANDARD).expect(403);
        admin.postJson("standards", STANDARD).expect(201);

        String id = accepted(request(READ, log(1, 0)));

        JsonNode certificate = api.await(id).get("certificate");
        assertThat(List.of(
                        certificate.get("standard").asString(),
                        certificate.get("discount").asString(),
                        certificate.at("/guardrails/0/holds").asString()))
                .containsExactly("launch", "0.9", "true");
        assertThat(ask("&standard=launch").get("discount").asDouble()).isEqualTo(0.9);
        assertThat(Stream.of("&standard=launch", "&standard=launch&maxDataAge=1h", "&standard=other")
                        .map(this::failed))
                .containsExactly("ALLOW", "maxDataAge", "DENY");
        assertThat(Site.of(api).page("/standards/launch").select("#meeting .badge"))
                .hasSize(1);

        assertThat(admin.postJson("standards", plus(STANDARD, "confidence", 0.99))
                        .expect(201)
                        .json()
                        .get("version")
                        .asInt())
                .isEqualTo(2);
        assertThat(ask("&standard=launch").get("reason").asString()).contains("version 2", "lower confidence");
        assertThat(api.get("standards/launch/versions").json().findValuesAsString("confidence"))
                .containsExactly("0.99", "0.95");
        assertThat(Site.of(api).page("/standards/launch").select("#meeting .badge"))
                .isEmpty();
        assertThat(Site.of(api).page("/certifications/" + id).select("#verdict").text())
                .contains("does not count this ACCEPT now");
        assertThat(Site.of(api).page("/standards").text()).contains("launch");
    }

    /** The policy is worse on the standard's question, and each of these asks another. */
    @Test
    void noOtherQuestionGetsAWorsePolicyThrough() {
        admin.postJson("standards", plus(STANDARD, "maxRiskSpent", 1)).expect(201);
        String worse = log(2, 0.7);
        Map<String, Object> honest = request(READ, worse);
        Map<String, Map<String, Object>> tries = new LinkedHashMap<>();
        tries.put("another discount", plus(honest, "discount", 0));
        tries.put("?reward=", request(READ.replace("profit", "clicks"), worse));
        tries.put("?compute=", request(READ + "&compute=profit:clicks", worse));
        tries.put("?where=", request(READ + "&where=customer%3C%3E'c1'", worse));
        tries.put("?time=", request(READ + "&time=", worse));
        tries.put(
                "whole episode",
                request(
                        READ,
                        worse.lines()
                                .filter(line -> !line.matches("c\\d+,1,.*"))
                                .map(line -> line.replace(",0,0,0.5", ",0,1,0.5"))
                                .collect(joining("\n"))));
        tries.put("before maxDataAge", request(READ, log(3000, 3, 0, Instant.parse("2016-01-01T00:00:00Z"))));
        tries.put("in the future", request(READ, log(3000, 4, 0, Instant.now().plus(Duration.ofDays(400)))));
        tries.put("start states", plus(honest, "initialDistribution", Map.of("fine", 1), "margin", 0));
        tries.put("range of returns", plus(honest, "returnRange", Map.of("min", 0, "max", 1.95)));
        tries.put("lower margin", plus(honest, "margin", -1));
        tries.put("lower confidence", plus(honest, "confidence", 0.94));
        tries.put("waives", plus(honest, "waive", List.of("DRIFT")));
        tries.put("guardrail", plus(honest, "guardrails", List.of(plus(KEPT, "margin", -1))));

        tries.forEach((cause, request) -> {
            assertThat(api.postJson("certifications", request).expect(422).text())
                    .contains(cause);
            Map<String, Object> disguised = plus(unnamed(request));
            request.forEach((field, value) ->
                    disguised.compute(field, (name, usual) -> name.equals("standard") ? null : value));
            api.certify(disguised);
            assertThat(ask("&standard=launch").get("decision").asString())
                    .as(cause)
                    .isEqualTo("DENY");
        });
        assertThat(api.postJson("certifications", plus(honest, "rewardRange", Map.of("min", 0.1, "max", 1)))
                        .expect(422)
                        .text())
                .contains("range of rewards");
        assertThat(failed("")).as("the plain gate knows no question").isEqualTo("ALLOW");
    }

    @Test
    void onlyTheFirstTriesCountWhateverTheEpisodesAreCalled() {
        admin.postJson("standards", STANDARD).expect(201);
        String good = log(5, 0);
        accepted(request(READ, good));
        api.certify(request(READ, log(6, 0.7)));
        assertThat(failed("&standard=launch")).isEqualTo("ALLOW");

        accepted(plus(request(READ, good.replace("\nc", "\nd")), "confidence", 0.96));

        assertThat(ask("&standard=launch").get("reason").asString()).contains("maxRiskSpent");
    }

    /** The policies are equal, so each try has the risk of passing. Unchecked, six would pass about three times in four. */
    @Test
    @Tag("simulation")
    void repeatedTriesPassNoMoreOftenThanMaxRiskSpent() {
        admin.postJson(
                        "standards",
                        Map.of("name", "launch", "rewardRange", UNIT, "confidence", 0.8, "maxRiskSpent", 0.2))
                .expect(201);
        SplittableRandom random = new SplittableRandom(1);
        int[] passed = new int[2];
        for (int world = 0; world < 20; world++) {
            JsonNode candidate =
                    api.post("policies", "action\nnew" + world + "\n").json();
            String gate = "gate?policy=%s&baseline=%s"
                    .formatted(
                            candidate.get("sha256").asString(),
                            old.get("sha256").asString());
            String arm = "new" + world;
            boolean[] ever = new boolean[2];
            for (int attempt = 0; attempt < 6; attempt++) {
                String log = IntStream.range(0, 1000)
                        .mapToObj(row -> (random.nextBoolean() ? arm : "old") + "," + random.nextInt(2))
                        .collect(joining("\n", "action,reward\n", ""));
                api.certify(plus(
                        request("datasets", log),
                        "candidatePolicyId",
                        candidate.get("id").asString(),
                        "evenSplit",
                        true));
                ever[0] |= api.get(gate + "&standard=launch").text().contains("ALLOW");
                ever[1] |= api.get(gate + "&minConfidence=0.8").text().contains("ALLOW");
            }
            Arrays.setAll(passed, i -> passed[i] + (ever[i] ? 1 : 0));
        }

        assertThat(passed[0]).isLessThanOrEqualTo(Chance.mostMisses(20, 0.2)).isLessThan(passed[1] - 3);
    }

    @Test
    void aRevocationCoversTheSameRowsAndABlockAnyUntilAnAdminLiftsIt() {
        String good = log(7, 0);
        String first = accepted(unnamed(request(READ, good)));
        api.postJson("certifications/" + first + "/revoke", Map.of("reason", "wrong"))
                .expect(200);

        accepted(unnamed(request(READ, good)));
        accepted(unnamed(request(READ, good.replace("\nc", "\nd"))));
        assertThat(failed("")).isEqualTo("revoked");

        accepted(unnamed(request(READ, log(8, 0))));
        assertThat(failed("")).isEqualTo("ALLOW");

        api.postJson("certifications/" + first + "/revoke", Map.of("reason", "bad", "scope", "POLICY"))
                .expect(200);
        assertThat(failed("")).isEqualTo("blocked");
        api.post("certifications/" + first + "/lift", "").expect(403);
        admin.post("certifications/" + first + "/lift", "").expect(200);
        assertThat(failed("")).isEqualTo("ALLOW");
        assertThat(Site.of(api).page("/certifications/" + first).select("#attempts .badge"))
                .hasSize(3);
    }

    @Test
    void aLaterProofOfTheOppositeDeniesOnlyOnTheSameQuestion() {
        Map<String, Object> forward = unnamed(request(READ, log(9, 0)));
        accepted(forward);
        Map<String, Object> reverse = plus(
                unnamed(request(READ, log(10, 0.7))),
                "baselinePolicyId",
                fresh.get("id").asString(),
                "candidatePolicyId",
                old.get("id").asString());

        accepted(plus(reverse, "discount", 0.8));
        assertThat(failed("")).isEqualTo("ALLOW");
        api.postJson("certifications/" + accepted(reverse) + "/revoke", Map.of("reason", "in the way"))
                .expect(200);
        accepted(forward);
        assertThat(failed("")).isEqualTo("reversed");
    }

    @Test
    void theCommandLineAndTheFormReadTheLogAsTheStandardSays(@TempDir Path folder) throws IOException {
        Api open = Node.shared().api();
        open.postJson("standards", plus(STANDARD, "name", team)).expect(201);
        Path file = Files.writeString(folder.resolve("log.csv"), log(11, 0));

        Cli result = Cli.run(
                "certify",
                "--log",
                file,
                "--standard",
                team,
                "--baseline-action",
                "old",
                "--candidate-action",
                "new",
                "--guardrail",
                "{where: \"state = 'start'\", margin: -0.5}");
        Api.Answer form = Site.of(open)
                .submit(
                        "/new",
                        Map.of(
                                "log",
                                new Site.Attachment("log.csv", log(11, 0)),
                                "standard",
                                team,
                                "baselinePolicy",
                                "always:old",
                                "guardrail0.where",
                                "state = 'start'",
                                "guardrail0.direction",
                                "fall",
                                "guardrail0.most",
                                "0.5"));

        assertThat(result.out()).as(result.err()).startsWith("ACCEPT").contains("guardrail     kept holds");
        assertThat(form.expect(200).text()).contains("may fall by at most 0.5", "under the standard " + team);
    }
}
