package dev.surety.upload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.platform.HeapBudget;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import dev.surety.table.ScratchFolder;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class TeamLimitsTest {
    private static final String OPERATOR = "the-operator-key-of-this-test";

    private static Node node;

    @BeforeAll
    static void start() {
        node = Node.start(
                Postgres.freshDatabase(),
                "--surety.role=api",
                "--surety.access.admin-key=" + OPERATOR,
                "--surety.teams.quotas.small=100B",
                "--surety.teams.upload-share=0.001",
                "--surety.limits.bytes=100MB");
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void uploadsThatEndTogetherStayWithinTheQuota() {
        Api small = member("small");
        List<Api.Answer> answers = IntStream.range(0, 6)
                .parallel()
                .mapToObj(i -> small.post("policies", Shop.BASELINE))
                .toList();
        assertThat(answers).map(Api.Answer::status).containsExactlyInAnyOrder(201, 201, 507, 507, 507, 507);
        String kept = answers.stream()
                .filter(answer -> answer.status() == 201)
                .findFirst()
                .orElseThrow()
                .id();
        JsonNode usage = small.get("usage").json();
        assertThat(List.of(
                        usage.get("storedBytes").asInt(),
                        usage.get("quotaBytes").asInt()))
                .containsExactly(
                        2 * small.get("policies/" + kept + "/content").text().length(), 100);
        assertThat(small.post("policies", Shop.BASELINE).expect(507).text()).contains("quota of 100 bytes");
        small.post("policies?dryRun=true", Shop.BASELINE).expect(200);
        member("other").upload("policies", Shop.BASELINE);
        small.delete("policies/" + kept).expect(204);
        small.upload("policies", Shop.BASELINE);
    }

    @Test
    @Timeout(120)
    void anUploadThatStallsHoldsNoMoreThanItsTeamsShare() throws IOException {
        Api api = member("stalling");
        byte[] log = Shop.log(200_000, 1).getBytes(UTF_8);
        HeapBudget budget = node.context().getBean(HeapBudget.class);
        long share = api.get("usage").json().get("uploadShareBytes").asLong();
        try (Socket socket = api.beginPost("datasets", log.length, "")) {
            socket.getOutputStream().write(log, 0, log.length - 1);
            Awaitility.await().until(() -> ScratchFolder.get().toFile().list().length > 0);
            assertThat(api.get("usage").json().get("uploadMemoryBytes").asLong())
                    .isBetween(1L, share);
            try (HeapBudget.Lease rest = budget.lease()) {
                assertThat(rest.tryGrow(budget.capacity() - share, Duration.ZERO))
                        .isTrue();
            }
            socket.getOutputStream().write(log, log.length - 1, 1);
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 201")
                    .contains(api.post("datasets?dryRun=true", log)
                            .json()
                            .get("sha256")
                            .asString());
        }
        assertThat(api.get("usage").json().get("uploadMemoryBytes").asLong()).isZero();
        assertThat(ScratchFolder.get()).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"datasets,text/csv", "datasets,multipart/form-data; boundary=part", "certifications,application/json"})
    @Timeout(50)
    void aStatedLengthPastTheLimitIsRefusedBeforeTheBodyIsSent(String path, String type) throws IOException {
        for (String asking : List.of("", "Expect: 100-continue\r\n")) {
            try (Socket socket = member("long").beginPost(path, 1L << 40, "Content-Type: " + type + "\r\n" + asking)) {
                assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                        .isEqualTo("HTTP/1.1 413");
            }
        }
    }

    @Test
    void aPageOfLargeRequestsEndsEarlyAndLosesNone() {
        Api api = member("lists");
        Map<String, Double> starts =
                IntStream.range(0, 20_000).boxed().collect(Collectors.toMap(i -> "state-" + i, i -> 5e-5));
        String rows = starts.keySet().stream().map(state -> state + ",a\n").collect(joining());
        Map<String, Object> request = Map.of(
                "datasetId", api.upload("datasets", "state,action,reward\n" + rows.replace("\n", ",1\n")),
                "baselinePolicyId", api.upload("policies", "state,action\n" + rows),
                "initialDistribution", starts);
        List<String> jobs = IntStream.range(0, 5)
                .mapToObj(
                        i -> api.postJson("certifications", request).expect(202).id())
                .toList();
        List<String> listed = new ArrayList<>();
        for (String query = ""; query != null; ) {
            JsonNode page = api.get("certifications" + query).expect(200).json();
            assertThat(page.get("items"))
                    .hasSizeBetween(1, 2)
                    .allSatisfy(job ->
                            assertThat(job.at("/request/initialDistribution")).hasSize(20_000));
            page.get("items").forEach(job -> listed.add(0, job.get("id").asString()));
            query = page.has("nextCursor") ? "?cursor=" + page.get("nextCursor").asString() : null;
        }
        assertThat(listed).isEqualTo(jobs);
        assertThat(Site.of(api).page("/certifications").html()).contains(jobs);
    }

    @Test
    void whatIsMadeFromALogDownloadsSafelyForASpreadsheet() {
        Api api = member("sheets");
        String dataset = "datasets/" + api.upload("datasets", "state,action,reward\n=1+1,@a,1\n");
        for (String part : List.of("/policy", "/model")) {
            assertThat(api.get(dataset + part).text()).contains("\n=1+1,@a,");
            assertThat(api.get(dataset + part + "/download").text()).contains("\n'=1+1,'@a,");
            assertThat(api.get(dataset + part + "/download?format=xlsx")
                            .expect(200)
                            .text())
                    .startsWith("PK");
            api.get(dataset + part + "/download?format=sql").expect(400);
        }
    }

    @Test
    void anOverlongLineIsNamedAsSuch() {
        assertThat(member("lines")
                        .post("datasets", "action,reward\n" + "x".repeat(5 << 20) + ",1\n")
                        .expect(422)
                        .text())
                .contains("Line 2", "longer than")
                .doesNotContain("quote");
    }

    private static Api member(String team) {
        return node.api()
                .with(
                        "Authorization",
                        "Bearer "
                                + node.api()
                                        .with("Authorization", "Bearer " + OPERATOR)
                                        .postJson(
                                                "keys",
                                                Map.of("name", "test", "team", team, "scopes", List.of("write")))
                                        .json()
                                        .get("key")
                                        .asString());
    }
}
