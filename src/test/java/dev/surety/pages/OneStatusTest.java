package dev.surety.pages;

import static dev.surety.support.Api.plus;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Submission;
import dev.surety.support.Api;
import dev.surety.support.Secured;
import dev.surety.support.Site;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Every page that shows an ACCEPT must show what the gate would say of it now. */
class OneStatusTest {
    private static final AtomicInteger TEAMS = new AtomicInteger();

    private final String team = "status" + TEAMS.incrementAndGet();
    private final Api api = Secured.member(team, "admin");
    private final Site site = Site.of(api);
    private final JsonNode old = api.post("policies", "action\nold").json();
    private final JsonNode fresh = api.post("policies", "action\nnew").json();
    private final Map<String, Object> question = Map.of(
            "baselinePolicyId",
            old.get("id").asString(),
            "candidatePolicyId",
            fresh.get("id").asString(),
            "evenSplit",
            true,
            "rewardRange",
            Submission.UNIT);
    private int logs;

    /** Each log has users of its own, so that none is taken for another. */
    private String log(double gain, int lostOfOld) {
        SplittableRandom random = new SplittableRandom(++logs);
        return IntStream.range(0, 1200)
                .filter(row -> row % 2 == 1 || row >= 2 * lostOfOld)
                .mapToObj(row -> "u%d-%d,%s,%s"
                        .formatted(
                                logs, row, row % 2 == 0 ? "old" : "new", random.nextDouble() < 0.45 + row % 2 * gain))
                .collect(joining("\n", "user_id,action,reward\n", ""));
    }

    private String certify(String log, Object... fields) {
        return api.certify(plus(plus(question, "datasetId", api.upload("datasets", log)), fields))
                .get("id")
                .asString();
    }

    private JsonNode trial(String... logs) {
        String trial = "trials/" + api.postJson("trials", question).expect(201).id();
        for (String log : logs) {
            site.submit("/" + trial + "/batches", Map.of("log", new Site.Attachment("week.csv", log)))
                    .expect(303);
            api.get(trial + "?wait=600");
        }
        return api.get(trial).json();
    }

    private String revoked(String id, String scope) {
        api.postJson("certifications/" + id + "/revoke", Map.of("reason", "a mistake", "scope", scope))
                .expect(200);
        return id;
    }

    /** Returns the newest ACCEPT, after whatever gives the gate this reason. */
    private String arrange(String reason) {
        String log = log(0.3, 0);
        return switch (reason) {
            case "none" -> certify(log);
            case "guarantees" -> certify(log, "rewardRange", null);
            case "minConfidence" -> certify(log, "confidence", 0.8);
            case "minImprovement" -> certify(log(-0.05, 0), "margin", -0.3);
            case "revoked" -> revoked(certify(log), "CERTIFICATE");
            case "same rows revoked" -> {
                revoked(certify(log), "CERTIFICATE");
                yield certify(log, "margin", 0.01);
            }
            case "blocked" -> {
                revoked(certify(log), "POLICY");
                yield certify(log(0.3, 0));
            }
            case "harmful" -> {
                trial(log(-0.4, 0));
                yield certify(log);
            }
            case "contradicted" ->
                trial(log, log(0.3, 450)).get("certificationId").asString();
            case "trial revoked" -> revoked(trial(log).get("certificationId").asString(), "CERTIFICATE");
            case "reversed" -> {
                String first = certify(log);
                certify(
                        log(-0.3, 0),
                        "baselinePolicyId",
                        question.get("candidatePolicyId"),
                        "candidatePolicyId",
                        question.get("baselinePolicyId"));
                yield first;
            }
            default -> {
                api.postJson(
                                "standards",
                                Map.of("name", "launch", "rewardRange", Submission.UNIT, "maxRiskSpent", 0.05))
                        .expect(201);
                certify(log, "confidence", 0.99);
                yield certify(log, "standard", "launch");
            }
        };
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            none,              '',             ACCEPT
            guarantees,        guarantees,     Weak ACCEPT
            minConfidence,     minConfidence,  Weak ACCEPT
            minImprovement,    minImprovement, Weak ACCEPT
            revoked,           revoked,        Revoked
            same rows revoked, revoked,        Revoked
            trial revoked,     revoked,        Revoked
            blocked,           blocked,        Blocked
            harmful,           harmful,        Proved harmful
            contradicted,      contradicted,   Contradicted
            reversed,          reversed,       Reversed
            standard,          standard,       Fails its standard
            """)
    void eachPageAgreesWithTheGate(String reason, String failedTerm, String word) {
        String id = arrange(reason);
        JsonNode job = api.await(id);
        JsonNode gate = api.get("gate?policy=%s&baseline=%s%s"
                        .formatted(
                                fresh.get("sha256").asString(),
                                old.get("sha256").asString(),
                                reason.equals("standard") ? "&standard=launch" : ""))
                .json();
        boolean allows = gate.get("decision").asString().equals("ALLOW");
        Document page = site.page("/certifications/" + id);

        assertThat(gate.path("failedTerm").asString("")).isEqualTo(failedTerm);
        assertThat(page.select("#verdict h1").text()).isEqualTo(word);
        assertThat(page.select("#verdict").hasClass("good")).isEqualTo(allows);
        assertThat(page.select("#gate").text())
                .contains(
                        "says " + gate.get("decision").asString(),
                        gate.get("reason").asString());
        for (String list : List.of(
                "/certifications?policy=sha256:" + fresh.get("sha256").asString(),
                "/policies/" + fresh.get("id").asString(),
                "/datasets/" + job.at("/request/datasetId").asString())) {
            assertThat(site.page(list).select("a.badge[href$=" + id + "]"))
                    .as(list)
                    .singleElement()
                    .satisfies(
                            badge -> assertThat(badge.text()).isEqualTo(word),
                            badge -> assertThat(badge.hasClass("good")).isEqualTo(allows));
        }
        if (job.get("certificate").has("trialId")) {
            String trial = "trials/" + job.at("/certificate/trialId").asString();
            assertThat(site.page("/" + trial).select("#verdict:not(.good) h1").text())
                    .isEqualToIgnoringCase("Accepted, then " + word);
            assertThat(site.page("/trials").select(".badge.good")).isEmpty();
            assertThat(api.get(trial).json().has("deniedBecause")).isTrue();
        }
    }

    @Test
    void aLaterBlockHasItsOwnWriterAndReason() {
        String id = revoked(certify(log(0.3, 0)), "CERTIFICATE");
        JsonNode second = Secured.OPERATOR
                .postJson("keys", Map.of("name", "approver", "team", team, "scopes", List.of("write")))
                .json();

        Secured.as(second.get("key").asString())
                .postJson("certifications/" + id + "/revoke", Map.of("reason", "it hurts refunds", "scope", "POLICY"))
                .expect(200);

        Document page = site.page("/certifications/" + id);
        assertThat(page.select(".reason").text()).isEqualTo("a mistake");
        assertThat(page.select("#block").text()).contains("approver", "it hurts refunds");
    }

    @Test
    void aRevocationThatMeetsAnEndedSignInSaysSo() {
        String page = "/certifications/" + certify(log(0.3, 0));

        Document answer = Jsoup.parse(Site.of(Secured.NODE.api())
                .submit(page + "/revoke", Map.of("reason", "late"))
                .expect(401)
                .text());

        assertThat(answer.select("[role=alert]").text()).contains("the certificate was not revoked");
        assertThat(answer.select("[name=next]").val()).isEqualTo(page);
    }

    @Test
    void aStandardsPageFindsAnAcceptBehindOthersThatFailIt() {
        api.postJson("standards", Map.of("name", "launch", "rewardRange", Submission.UNIT, "maxRiskSpent", 1))
                .expect(201);
        String meeting = certify(log(0.3, 0));
        IntStream.range(0, 2).forEach(i -> certify(log(0.3, 0), "confidence", 0.8));

        assertThat(site.page("/standards/launch?limit=1")
                        .select("#meeting .badge")
                        .eachAttr("href"))
                .containsExactly("/certifications/" + meeting);
        assertThat(api.postJson(
                                "standards",
                                Map.of("name", "past", "rewardRange", Submission.UNIT, "maxDataAge", "-5d"))
                        .expect(422)
                        .text())
                .contains("above 0");
    }

    @Test
    void aPlainTestShowsOnlyTheFewAssumptionsThatAPersonMustJudge() {
        Document page = site.page("/certifications/" + certify(log(0.3, 0)));

        assertThat(page.select("#assumptions > ul code").eachText())
                .contains("STATIONARY", "COMPLETE_LOG", "EVEN_SPLIT", "FIXED_SIZE")
                .hasSizeLessThan(8);
        assertThat(page.select("#folded code").eachText()).contains("SINGLE_DECISIONS", "REWARD_RANGE");
    }

    @Test
    void aHarmfulTrialShowsTheWeekThatProvedIt() {
        JsonNode trial = trial(log(0.3, 0), log(0.3, 0), log(0.3, 0), log(0.3, 0), log(-0.4, 0));
        Document page = site.page("/trials/" + trial.get("id").asString());

        assertThat(trial.at("/looks/4/lowerBound").asDouble())
                .as("the average still gains")
                .isPositive();
        assertThat(page.select("#verdict h1").text()).isEqualTo("Harmful");
        assertThat(page.select("#harm").text())
                .containsPattern(
                        "In the last batch, with 1,200 decisions, the new policy changed reward by about -0\\.[34]");
        assertThat(page.select("#batches tbody tr")).hasSize(5);
        assertThat(page.select("#batches .badge")).hasSize(1);
    }

    @Test
    void aRejectLinksToItsTrialWhichRefusesRowsThatItHasHad() {
        String reject = "/certifications/" + certify(log(0.03, 0), "confidence", 0.9999);
        String trial = site.submit(reject + "/trial", Map.of()).expect(303).header("Location");
        Map<String, Object> week = Map.of("log", new Site.Attachment("week.csv", log(0.03, 0)));
        site.submit(trial + "/batches", week).expect(303);
        int stored = api.get("datasets").json().get("items").size();

        Document again =
                Jsoup.parse(site.submit(trial + "/batches", week).expect(422).text());

        assertThat(site.page(reject).select("#verdict a").eachAttr("href")).contains(trial);
        assertThat(again.select("#next [role=alert]").text()).contains("was not added");
        assertThat(again.select("details#close form")).hasSize(1);
        assertThat(api.get("datasets").json().get("items")).hasSize(stored);
    }

    @Test
    void aTrialThatOnlyAGuardrailHoldsBackSaysSo() {
        String trial = "trials/"
                + api.postJson(
                                "trials",
                                plus(
                                        question,
                                        "guardrails",
                                        List.of(Map.of(
                                                "metric",
                                                "left",
                                                "lowerIsBetter",
                                                true,
                                                "range",
                                                Submission.UNIT,
                                                "margin",
                                                -0.0001))))
                        .expect(201)
                        .id();
        site.submit(
                        "/" + trial + "/batches",
                        Map.of(
                                "log",
                                new Site.Attachment(
                                        "week.csv",
                                        log(0.3, 0)
                                                .replaceFirst("reward", "reward,left")
                                                .replaceAll("(?m)(true|false)$", "$1,0"))))
                .expect(303);

        assertThat(api.get(trial + "?wait=600").json().get("reason").asString())
                .contains("The guardrail on \"left\" is not proved")
                .doesNotContain("No gain");
    }
}
