package dev.surety.issuing;

import static dev.surety.support.Api.plus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.CourseRollouts;
import dev.surety.bench.Courses;
import dev.surety.certification.Cases;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.report.CertificationResult;
import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Site;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Rollouts from the request to the gate, and the advice to run one. */
class RolloutApiTest {
    private static final Api API = Node.shared().api();
    private static final String READ = "datasets?" + CourseRollouts.QUERY;

    @TempDir
    Path folder;

    /** @param missed each test has its own spelling of the rule, so that the gate tells them apart */
    private static Map<String, Object> question(Api api, String missed) {
        return Map.of(
                "baselinePolicyId",
                api.upload("policies", Courses.BASELINE),
                "candidatePolicyId",
                api.upload("policies", Courses.TUTOR.replace(">= 2", missed)),
                "horizon",
                Courses.WEEKS,
                "rewardRange",
                Courses.RANGE);
    }

    private static JsonNode gate(Api api, JsonNode job, String terms) {
        return api.get("gate?policy=" + job.at("/certificate/candidateSha256").asString() + "&baseline="
                        + job.at("/certificate/baselineSha256").asString() + terms)
                .json();
    }

    @Test
    void aRolloutMeetsAStandardWithItsPropensitiesSwitchedOff() {
        Api admin = Secured.member("rollouts", "admin");
        admin.postJson("standards", Map.of("name", "course", "horizon", Courses.WEEKS))
                .expect(201);
        String log = CourseRollouts.SOUND.log(1500, 41).replaceFirst("share", "propensity");
        JsonNode job = admin.certify(plus(
                question(admin, ">= 2"),
                "standard",
                "course",
                "rolloutShare",
                0.5,
                "datasetId",
                admin.upload(READ + "&propensity=", log)));

        assertThat(gate(admin, job, "&standard=course").get("decision").asString())
                .isEqualTo("ALLOW");
    }

    @Test
    void whatContradictsARolloutIsRefused() {
        Map<String, Object> request = plus(
                question(API, "> 1.1"),
                "rolloutShare",
                0.5,
                "datasetId",
                API.upload(READ, CourseRollouts.SOUND.log(50, 42)));

        for (String field : List.of("loggedByBaseline", "loggerAdapted", "evenSplit")) {
            assertThat(API.postJson("certifications", plus(request, field, true))
                            .expect(422)
                            .text())
                    .contains("Leave " + field + " out");
            API.postJson("trials", plus(request, field, true, "datasetId", null))
                    .expect(422);
        }
        assertThat(API.postJson("certifications", plus(request, "candidatePolicyId", null))
                        .expect(422)
                        .text())
                .contains("the two policies that it ran");
        assertThat(API.postJson("certifications", plus(request, "rolloutShare", null))
                        .expect(422)
                        .text())
                .contains("rolloutShare", "armShare");
    }

    @Test
    void aPolicyThatWasLearnedFromTheSameRowsIsNotTakenToHaveRun() {
        Random random = new Random(43);
        String log = IntStream.range(0, 1500)
                .mapToObj(row -> {
                    boolean gift = random.nextBoolean();
                    return "u43-%d,%d,%s,%d,%s\n"
                            .formatted(
                                    row,
                                    row % 7,
                                    gift ? "gift" : "plain",
                                    random.nextDouble() < (gift ? 0.7 : 0.2) ? 1 : 0,
                                    gift ? "candidate" : "baseline");
                })
                .collect(Collectors.joining("", "user,age,action,reward,arm\n", ""));
        Map<String, Object> request = Map.of(
                "baselinePolicyId",
                API.upload("policies", "action\nplain\n"),
                "rewardRange",
                Map.of("min", 0, "max", 1));
        JsonNode learned = API.certify(
                plus(request, "evenSplit", true, "datasetId", API.upload("datasets?features=age&unit=user", log)));

        assertThat(API.postJson(
                                "certifications",
                                plus(
                                        request,
                                        "rolloutShare",
                                        0.5,
                                        "candidatePolicyId",
                                        learned.at("/certificate/candidatePolicyId")
                                                .asString(),
                                        "datasetId",
                                        API.upload("datasets?features=age&unit=user&arm=arm", log)))
                        .expect(422)
                        .text())
                .contains("proposed this policy from rows");
    }

    @Test
    void aTrialTakesAShareThatIsRaisedInLaterBatches() {
        String path = "trials/"
                + API.postJson("trials", question(API, "> 1.2")).expect(201).id();
        String first = CourseRollouts.SOUND.log(300, 44, learner -> 0.1);
        String second = CourseRollouts.SOUND.log(3000, 45, learner -> 0.5).replaceAll("(?m)^(?=\\d)", "later-");
        for (String log : List.of(first, second)) {
            API.postJson(path + "/batches", Map.of("datasetId", API.upload(READ + "&armShare=share", log)))
                    .expect(202);
        }
        JsonNode trial = API.get(path + "?wait=600").json();

        assertThat(trial.get("status").asString()).as(trial::toString).isEqualTo("ACCEPTED");
        String id = trial.get("certificationId").asString();
        assertThat(Cli.verify(API, id, folder).out()).startsWith("SOUND");
        assertThat(gate(API, API.await(id), "").get("decision").asString()).isEqualTo("ALLOW");
        assertThat(Site.of(API).page("/certifications/" + id).text())
                .contains("Rollout: with each episode's own share");
        assertThat(API.postJson(
                                path + "/batches",
                                Map.of(
                                        "datasetId",
                                        API.upload(READ + "&armShare=share", CourseRollouts.SOUND.log(20, 46))))
                        .expect(422)
                        .text())
                .contains("Send each episode once");
    }

    @Test
    void theFormTakesTheArmAndTheShare() {
        Map<String, Object> fields = Map.of(
                "log",
                new Site.Attachment("log.csv", "variant,action,reward\n" + "new,wave,1\nold,nod,0\n".repeat(20)),
                "role.0",
                "arm:variant",
                "log.armLabels",
                "new,old",
                "baselinePolicy",
                "always:nod",
                "candidatePolicy",
                "always:wave");

        assertThat(Site.of(API)
                        .submit("/new", plus(fields, "rolloutShare", "0.5"))
                        .expect(200)
                        .text())
                .contains("in a rollout to 50%");
        assertThat(Site.of(API).submit("/new", fields).expect(422).text())
                .contains("s share: The dataset is a rollout");
    }

    @Test
    void anUntriedActionGetsARolloutWithoutALaterVersion() {
        Map<String, Object> request = Map.of(
                "baselinePolicyId",
                API.upload("policies", "action\nwait\n"),
                "candidatePolicyId",
                API.upload("policies", "action\nring\n"),
                "rewardRange",
                Map.of("min", 0, "max", 1));
        JsonNode job = API.certify(
                plus(request, "datasetId", API.upload("datasets", "action,reward,count\nwait,0,800\nwait,1,200\n")));
        JsonNode even = API.certify(plus(
                request,
                "evenSplit",
                true,
                "datasetId",
                API.upload("datasets", "action,reward,count\nwait,0,80\nwait,1,20\nring,0,79\nring,1,21\n")));
        byte[] statement = API.get("certifications/" + job.get("id").asString() + "/attestation")
                .json()
                .get("payload")
                .binaryValue();
        JsonNode forecast = API.postJson(
                        "forecasts",
                        Map.of(
                                "baselineMean",
                                0.2,
                                "gain",
                                job.at("/certificate/advice/rollout/gain").asDouble(),
                                "rewardRange",
                                Map.of("min", 0, "max", 1)))
                .json();

        assertThat(job.at("/certificate/advice/rollout/gain").asDouble()).isEqualTo(0.01);
        assertThat(job.at("/certificate/advice/rollout/episodesNeeded").asDouble()
                        / forecast.get("episodesNeeded").asDouble())
                .isBetween(0.99, 1.01);
        assertThat(new String(statement, UTF_8))
                .contains("urn:surety:certificate:2")
                .doesNotContain("episodesNeeded");
        assertThat(even.at("/certificate/advice").toString())
                .contains("summary")
                .doesNotContain("rollout");
    }

    @Test
    void rulesThatFireTooOftenGetARolloutBesideTheirCap() {
        CertificationResult result = Cases.explain(
                LogFiles.upload(new Courses(1, 0.1).log(2000, 47), Courses.QUERY),
                Courses.BASELINE,
                Courses.TUTOR.replace(">= 2", ">= 1"),
                Courses.asking());

        assertThat(result.capped()).isNotNull();
        assertThat(result.rollout()).isNotNull();
    }
}
