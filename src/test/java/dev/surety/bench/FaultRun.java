package dev.surety.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.platform.database.EmbeddedDatabase;
import dev.surety.support.Api;
import dev.surety.support.Jar;
import dev.surety.support.Shop;
import io.zonky.test.db.postgres.util.LinuxUtils;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.FileUtils;
import org.awaitility.Awaitility;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

/** Kills real processes at the worst moments, and then holds the service to all that it acknowledged. Its argument is an empty folder on a disk of 400 MB to 2 GB, which it fills. Without one, that step is left out. */
public final class FaultRun {

    private final Path folder;
    private final DriverManagerDataSource source;
    private final JdbcClient jdbc;
    private final String[] settings;
    private final List<JsonNode> uploads = new ArrayList<>();
    private final List<String> jobs = new ArrayList<>();
    private Jar node;

    private FaultRun(Path folder, EmbeddedDatabase database) throws IOException {
        this.folder = folder;
        this.source = new DriverManagerDataSource(database.url(), EmbeddedDatabase.USER, database.password());
        this.jdbc = JdbcClient.create(source);
        this.settings = new String[] {
            "--spring.datasource.url=" + database.url(),
            "--spring.datasource.username=" + EmbeddedDatabase.USER,
            "--spring.datasource.password=" + database.password()
        };
        this.node = Jar.start(folder, "2g", settings);
    }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("surety-faults");
        try (EmbeddedDatabase database = new EmbeddedDatabase(folder)) {
            FaultRun run = new FaultRun(folder, database);
            try {
                run.all();
            } finally {
                run.node.close();
            }
        }
        FileUtils.deleteQuietly(folder.toFile());
        UnattendedFaults.run(args.length == 0 ? null : Path.of(args[0]));
    }

    private void all() throws Exception {
        String log = Shop.log(300_000, 1);
        Map<String, Object> request = Map.of(
                "datasetId",
                upload("datasets", log),
                "baselinePolicyId",
                upload("policies", Shop.BASELINE),
                "discount",
                0.7,
                "rewardRange",
                Map.of("min", 0, "max", 1));

        killWhileWriting(
                "dataset",
                () -> new Thread(() -> assertThatThrownBy(() -> node.api().post("datasets", log))
                                .isInstanceOf(UncheckedIOException.class))
                        .start());
        check("kill -9 during an upload");

        awaitRunning(submit(request));
        node.kill();
        node = Jar.start(folder, "2g", settings);
        check("kill -9 during a solve");

        killWhileWriting("certificate", () -> submit(request));
        check("kill -9 while storing");

        JsonNode certificate = node.api().await(jobs.get(0)).get("certificate");
        String question = "gate?policy=" + certificate.get("policySha256").asString() + "&baseline="
                + certificate.get("baselineSha256").asString();
        awaitRunning(submit(request));
        crashPostgres(() -> {
            assertThat(node.api().get(question).expect(200).text()).contains("DENY");
            node.api().get("/actuator/health/readiness").expect(503);
        });
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> node.api().get(question).text().contains("ALLOW"));
        check("a crash and restart of PostgreSQL");

        Jar survivor = Jar.start(folder, "2g", settings);
        IntStream.range(0, 6).forEach(i -> submit(request));
        awaitRunning(jobs.get(jobs.size() - 1));
        node.kill();
        node = survivor;
        check("the loss of one of two nodes");

        killDuringABatch(Api.plus(
                request,
                "datasetId",
                null,
                "candidatePolicyId",
                certificate.get("policyId").asString(),
                "check",
                "IMPORTANCE_SAMPLING"));
        killDuringAComparison();
        killDuringARollout();
        killDuringAnErasure(uploads.get(0));
    }

    /** The comparison is killed as it stores its first certificate. */
    private void killDuringAComparison() throws Exception {
        Map<String, Object> request = Map.of(
                "datasetId",
                node.api().upload("datasets?" + Storefronts.QUERY, Storefronts.USUAL.log(20_000, 1, 0)),
                "baselinePolicyId",
                node.api().upload("policies", "action\nA"),
                "evenSplit",
                true,
                "rewardRange",
                Storefronts.RANGE);
        int before = count("certificate");
        List<String> ids = new ArrayList<>();
        killWhileWriting(
                "certificate",
                () -> ids.add(
                        node.api().postJson("comparisons", request).expect(202).id()));

        List<String> arms =
                node.api().get("comparisons/" + ids.get(0) + "?wait=600").json().findValuesAsString("certificationId");
        assertThat(arms)
                .hasSize(3)
                .allSatisfy(id -> assertThat(node.api()
                                .await(id)
                                .at("/certificate/riskSpent")
                                .asDouble())
                        .isEqualTo(0.05));
        assertThat(count("certificate")).isEqualTo(before + 3);
        System.out.println("kill -9 during a comparison: each arm has one certificate, and the risk is charged once");
    }

    private void killDuringARollout() throws Exception {
        Map<String, Object> request = Map.of(
                "datasetId",
                node.api().upload("datasets?" + CourseRollouts.QUERY, CourseRollouts.SOUND.log(2000, 1)),
                "baselinePolicyId",
                node.api().upload("policies", Courses.BASELINE),
                "candidatePolicyId",
                node.api().upload("policies", Courses.TUTOR),
                "horizon",
                Courses.WEEKS,
                "rewardRange",
                Courses.RANGE,
                "rolloutShare",
                0.5);
        List<String> ids = new ArrayList<>();
        killWhileWriting(
                "certificate",
                () -> ids.add(node.api()
                        .postJson("certifications", request)
                        .expect(202)
                        .id()));

        JsonNode certificate = node.api().await(ids.get(0)).get("certificate");
        assertThat(certificate.get("riskSpent").asDouble()).isEqualTo(0.05);
        assertThat(node.api()
                        .get("gate?policy=%s&baseline=%s"
                                .formatted(
                                        certificate.get("policySha256").asString(),
                                        certificate.get("baselineSha256").asString()))
                        .text())
                .contains("ALLOW");
        System.out.println("kill -9 during a rollout's job: it is charged once, and the gate allows it");
    }

    /** The audit entry is an erasure's last write. */
    private void killDuringAnErasure(JsonNode dataset) throws Exception {
        String path = "datasets/" + dataset.get("id").asString();
        Supplier<Api.Answer> erase = () -> node.api().postJson(path + "/erase", Map.of("reason", "The fault run."));
        killWhileWriting(
                "audit_event",
                () -> new Thread(() -> assertThatThrownBy(erase::get).isInstanceOf(UncheckedIOException.class))
                        .start());
        assertThat(DigestUtils.sha256Hex(
                        node.api().get(path + "/content").expect(200).response().body()))
                .isEqualTo(dataset.get("sha256").asString());
        erase.get().expect(200);
        node.kill();
        node = Jar.start(folder, "2g", settings);
        node.api().get(path + "/content").expect(410);
        jobs.forEach(id -> assertThat(node.api().await(id).propertyNames()).contains("certificate", "dataErasedAt"));
        System.out.println("kill -9 during an erasure leaves the rows whole, and after one they stay erased");
    }

    /** The batch is killed as it stores the trial's certificate, with another waiting behind it. */
    private void killDuringABatch(Map<String, Object> request) throws Exception {
        String trial =
                "trials/" + node.api().postJson("trials", request).expect(201).id();
        List<JsonNode> batches = IntStream.range(2, 4)
                .mapToObj(seed -> node.api()
                        .post("datasets", Shop.log(20_000, seed).replaceAll("(?m)^(?=\\d)", seed + "-"))
                        .json())
                .toList();
        killWhileWriting(
                "certificate",
                () -> batches.forEach(batch -> node.api()
                        .postJson(trial + "/batches", Map.of("datasetId", batch.get("id")))
                        .expect(202)));

        JsonNode after = node.api().get(trial + "?wait=600").json();
        long first = batches.get(0).get("transitions").asLong();
        assertThat(after.get("looks").findValues("rows"))
                .map(JsonNode::asLong)
                .containsExactly(
                        first, first + batches.get(1).get("transitions").asLong());
        assertThat(count("certificate")).isEqualTo(jobs.size() + 1);
        System.out.println("kill -9 during a batch: each of two counts once, and the trial is "
                + after.get("status").asString());
    }

    /** A lock on the table holds the service inside its transaction. */
    private void killWhileWriting(String table, Runnable work) throws Exception {
        try (Connection holder = source.getConnection();
                Statement sql = holder.createStatement()) {
            holder.setAutoCommit(false);
            sql.execute("lock table " + table + " in share mode");
            work.run();
            Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> count("pg_locks where not granted") > 0);
            node.kill();
        }
        node = Jar.start(folder, "2g", settings);
    }

    private void crashPostgres(Runnable whileDown) throws IOException {
        for (String step : List.of("stop", "restart")) {
            List<String> words =
                    new ArrayList<>(LinuxUtils.isUnshareAvailable() ? List.of("unshare", "-U") : List.of());
            words.addAll(List.of(
                    folder.resolve("postgres/programs").toFile().listFiles()[0] + "/bin/pg_ctl",
                    step,
                    "-m",
                    "immediate",
                    "-D",
                    folder.resolve("postgres/data").toString()));
            assertThat(new ProcessBuilder(words)
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue())
                    .isZero();
            if (step.equals("stop")) {
                whileDown.run();
            }
        }
    }

    private void check(String fault) {
        long started = System.nanoTime();
        jobs.forEach(
                id -> assertThat(node.api().await(id).get("status").asString()).isEqualTo("SUCCEEDED"));
        for (JsonNode upload : uploads) {
            byte[] content = node.api()
                    .get((upload.has("episodes") ? "datasets/" : "policies/")
                            + upload.get("id").asString() + "/content")
                    .response()
                    .body();
            assertThat(DigestUtils.sha256Hex(content))
                    .isEqualTo(upload.get("sha256").asString());
        }
        // Each job leaves one certificate, one policy, one witness and one plan, and nothing else is left over.
        assertThat(List.of(count("certificate"), count("dataset") + count("policy"), count("blob")))
                .containsExactly(jobs.size(), uploads.size() + jobs.size(), uploads.size() + 3 * jobs.size());
        System.out.printf(
                Locale.ROOT,
                "%s: %d uploads whole, %d jobs with one result each, %d run again so far; settled in %.0f s%n",
                fault,
                uploads.size(),
                jobs.size(),
                count("certification where attempts > 1"),
                (System.nanoTime() - started) / 1e9);
    }

    private String upload(String kind, String table) {
        uploads.add(node.api().post(kind, table).expect(201).json());
        return uploads.get(uploads.size() - 1).get("id").asString();
    }

    private String submit(Map<String, Object> request) {
        jobs.add(node.api().postJson("certifications", request).expect(202).id());
        return jobs.get(jobs.size() - 1);
    }

    private void awaitRunning(String id) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofMinutes(1))
                .until(() -> count("certification where status = 'RUNNING' and id = '" + id + "'") == 1);
    }

    private int count(String rows) {
        return jdbc.sql("select count(*) from " + rows).query(Integer.class).single();
    }
}
