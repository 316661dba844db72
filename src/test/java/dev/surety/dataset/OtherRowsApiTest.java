package dev.surety.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Node;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the functions that read other rows mean for stored logs and for evidence. */
class OtherRowsApiTest {
    private static final Api API = Node.shared().api();
    private static final String FILE =
            "episode,step,state,action,paid,propensity\na,1,s,call,0,0.5\na,2,s,none,3,0.5\nb,1,s,none,0,0.5\nb,2,s,call,1,0.5\n";
    private static final String QUERY = "datasets?compute=r:lead(paid)&reward=r&episodeEnd=TERMINAL";

    @Test
    void anUnknownRewardIsAGapInPagesAndDownloads() {
        String id = API.upload(QUERY, FILE);

        assertThat(API.get("datasets/" + id + "/download?format=json")
                        .expect(200)
                        .json())
                .map(row -> row.path("reward").asString("unknown"))
                .containsExactly("3", "unknown", "1", "unknown");
        assertThat(API.get("/datasets/" + id).expect(200).text())
                .contains("coalesce(lead(x), 0)")
                .doesNotContain("NaN");
        assertThat(API.get("datasets/" + id + "/policy").expect(200).text()).contains("s,call,0.5");
        assertThat(API.get("datasets/" + id + "/model").expect(409).text()).contains("coalesce(lead(x), 0)");
    }

    @Test
    void evidenceOnRulesWithAMemoryIsOfTheThirdVersion() {
        String byFeature = API.upload("policies", "when,action\nstep = 1,call\n,none\n");
        String once = API.upload("policies", "when,action\ntimes(action = 'call') = 0,call\n,none\n");
        String known = API.upload("datasets?reward=paid&episodeEnd=TRUNCATED&features=step", FILE);

        assertThat(List.of(versionOf(known, byFeature), versionOf(known, once)))
                .containsExactly("urn:surety:certificate:2", "urn:surety:certificate:3");
    }

    private static String versionOf(String dataset, String candidate) {
        String id = API.postJson(
                        "certifications",
                        Map.of(
                                "datasetId",
                                dataset,
                                "baselinePolicyId",
                                API.upload("policies", "action\nnone\n"),
                                "candidatePolicyId",
                                candidate,
                                "candidateSawData",
                                false,
                                "check",
                                "IMPORTANCE_SAMPLING",
                                "discount",
                                0.5,
                                "rewardRange",
                                Map.of("min", 0, "max", 3)))
                .expect(202)
                .id();
        API.await(id);
        String payload = API.get("certifications/" + id + "/attestation")
                .expect(200)
                .json()
                .get("payload")
                .asString();
        return Api.JSON
                .readTree(Base64.getDecoder().decode(payload))
                .get("predicateType")
                .asString();
    }
}
