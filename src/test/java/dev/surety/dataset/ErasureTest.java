package dev.surety.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Export;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ErasureTest {
    private static final Map<String, String> WHY = Map.of("reason", "A customer asked.");

    private final Api admin = Secured.member("erasers", "admin");

    @Test
    void theRowsGoAndTheCertificateStays() {
        String log = Shop.log(1500, 1).replaceAll("(?m)^(?=\\d)", "customer-");
        String dataset = admin.upload("datasets", log);
        String copy = admin.upload("datasets", log);
        Map<String, Object> request = Api.plus(Shop.request(admin, 10, 9), "datasetId", dataset);
        JsonNode before = admin.certify(request);
        String job = "certifications/" + before.get("id").asString();
        String attestation = admin.get(job + "/attestation").text();
        long stored = admin.get("usage").json().get("storedBytes").asLong();
        long length = admin.get("datasets/" + dataset + "/content").response().body().length;
        assertThat(admin.delete("datasets/" + dataset).expect(409).text()).contains("erase");
        admin.postJson("datasets/" + dataset + "/erase", Map.of("reason", " ")).expect(422);

        JsonNode erased = erase(dataset).expect(200).json();
        assertThat(erased.at("/erasure/rowsRemainIn").values())
                .map(JsonNode::asString)
                .containsExactly(copy);
        assertThat(erase(dataset).expect(200).json()).isEqualTo(erased);
        assertThat(Secured.NODE
                        .jdbc()
                        .sql(
                                "select d::text || (select count(*) from blob_chunk where blob_id = d.blob_id) from dataset d where id = ?::uuid")
                        .param(dataset)
                        .query(String.class)
                        .single())
                .doesNotContain("customer-")
                .endsWith(")0");
        assertThat(admin.get("usage").json().get("storedBytes").asLong()).isEqualTo(stored - length);
        for (String part : List.of("content", "download", "policy", "model", "policy/download", "model/download")) {
            assertThat(admin.get("datasets/" + dataset + "/" + part).expect(410).text())
                    .contains("erased");
        }
        admin.postJson("certifications", request).expect(410);
        admin.get(job + "/evidence").expect(410);

        JsonNode after = admin.get(job).json();
        assertThat(after.get("certificate")).isEqualTo(before.get("certificate"));
        assertThat(after.get("dataErasedAt")).isEqualTo(erased.at("/erasure/at"));
        assertThat(admin.get(job + "/attestation").text()).isEqualTo(attestation);
        assertThat(admin.get("gate?policy=%s&baseline=%s"
                                .formatted(
                                        after.at("/certificate/policySha256").asString(),
                                        after.at("/certificate/baselineSha256").asString()))
                        .text())
                .contains("ALLOW");
        for (String page : List.of("/" + job, "/datasets/" + dataset)) {
            assertThat(Site.of(admin).page(page).html())
                    .contains("rows were erased")
                    .doesNotContain("/evidence", "customer-");
        }
        assertThat(admin.get("audit").json().findValuesAsString("action")).containsOnlyOnce("ERASED");
    }

    @Test
    void theWarningsGoWithTheirParts() {
        Api api = Secured.member("warned", "admin");
        String dataset = api.upload("datasets", "state,action,reward\ns,kept,0\ns,erased,1\n");
        JsonNode before = api.get("datasets/" + dataset).json();
        assertThat(before.at("/reading/warningParts/0/warning")).isEqualTo(before.at("/warnings/0"));
        assertThat(before.at("/reading/warningParts/0/parts/1/parameter").asString())
                .isEqualTo("episode");

        assertThat(api.postJson("datasets/" + dataset + "/erase", WHY)
                        .expect(200)
                        .text())
                .doesNotContain("warningParts", "?episode=");
    }

    @Test
    void erasingDoesNotClearTheRiskThatTheRowsHaveSpent() {
        Api api = Secured.member("forgetful", "admin");
        Map<String, Object> request = Shop.request(api, 1500, 2);
        api.certify(request);
        api.postJson("datasets/" + request.get("datasetId") + "/erase", WHY).expect(200);
        assertThat(api.certify(Api.plus(request, "datasetId", api.upload("datasets", Shop.log(1600, 2))))
                        .at("/certificate/riskSpent")
                        .asDouble())
                .isEqualTo(0.1);
    }

    @Test
    void aTrialKeepsOnlyTheBatchesThatItStillNeeds() {
        Api api = Secured.member("trials-erased", "admin");
        String trial = "trials/"
                + api.postJson(
                                "trials",
                                Map.of(
                                        "baselinePolicyId",
                                        api.upload("policies", "action\nA\n"),
                                        "candidatePolicyId",
                                        api.upload("policies", "action\nB\n"),
                                        "evenSplit",
                                        true,
                                        "rewardRange",
                                        Map.of("min", 0, "max", 1)))
                        .expect(201)
                        .id();
        List<String> erasures = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(1);
        for (int rows : new int[] {10, 2000, 100}) {
            StringBuilder csv = new StringBuilder("action,reward\n");
            for (int row = 0; row < rows; row++) {
                boolean treated = random.nextBoolean();
                Export.row(csv, treated ? "B" : "A", random.nextDouble() * (treated ? 1 : 0.5));
            }
            String batch = api.upload("datasets", csv.toString());
            erasures.add("datasets/" + batch + "/erase");
            api.postJson(trial + "/batches", Map.of("datasetId", batch)).expect(202);
            assertThat(api.get(trial + "?wait=600").json().get("status").asString())
                    .isEqualTo(rows == 10 ? "OPEN" : "ACCEPTED");
            assertThat(api.postJson("datasets/" + batch + "/erase", WHY)
                            .expect(409)
                            .text())
                    .contains("Close it first");
        }
        String evidence =
                "certifications/" + api.get(trial).json().get("certificationId").asString() + "/evidence";
        api.get(evidence).expect(200);
        api.postJson(erasures.get(0), WHY).expect(200);
        api.get(evidence).expect(410);
        Site.of(api).page("/" + trial);
        api.post(trial + "/close", "").expect(200);
        api.postJson(erasures.get(2), WHY).expect(200);
    }

    @Test
    void theRetentionPeriodErasesWhatIsOlderAndNotWaitingForAJob() {
        try (Node node = Node.start(Postgres.freshDatabase(), "--surety.role=api", "--surety.retention=30d")) {
            Api api = node.api();
            Map<String, Object> request = Shop.request(api, 50, 1);
            String job = api.postJson("certifications", request).expect(202).id();
            List<String> datasets = List.of(
                    (String) request.get("datasetId"),
                    api.upload("datasets", Shop.log(50, 2)),
                    api.upload("datasets", Shop.log(50, 3)));
            node.jdbc()
                    .sql(
                            "update dataset set created_at = now() - make_interval(days => case when id = ?::uuid then 29 else 31 end)")
                    .param(datasets.get(2))
                    .update();
            Supplier<List<Integer>> swept = () -> {
                node.context().getBean(Retention.class).sweep();
                return datasets.stream()
                        .map(id -> api.get("datasets/" + id + "/content").status())
                        .toList();
            };
            assertThat(swept.get()).containsExactly(200, 410, 200);
            api.post("certifications/" + job + "/cancel", "").expect(200);
            assertThat(swept.get()).containsExactly(410, 410, 200);
        }
    }

    private Api.Answer erase(String dataset) {
        return admin.postJson("datasets/" + dataset + "/erase", WHY);
    }
}
