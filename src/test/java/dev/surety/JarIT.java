package dev.surety;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.internal.format.ParquetFiles;
import dev.surety.support.Api;
import dev.surety.support.Jar;
import dev.surety.support.Programs;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import dev.surety.support.Tables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.awaitility.Awaitility;
import org.awaitility.core.TerminalFailureException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The packaged jar, with its embedded database and a small heap. */
class JarIT {

    @TempDir
    static Path folder;

    private static Jar jar;

    @BeforeAll
    static void start() throws IOException {
        jar = Jar.start(folder, "512m");
    }

    @AfterAll
    static void stop() {
        jar.close();
    }

    @Test
    void theExampleEndsInAFiniteSampleAccept() throws IOException {
        assertThat(run(List.of("sh", "examples/retention/run.sh", jar.api().base())))
                .startsWith("0 ")
                .contains("\"verdict\":\"ACCEPT\"", "\"guarantee\":\"FINITE_SAMPLE\"", "state,action,probability");
    }

    @Test
    void theCommandLineGoesFromFilesToTheGateAndToVerifiedEvidence() throws IOException {
        Path policy = folder.resolve("policy.csv");
        Path baseline = folder.resolve("live.csv");
        String evidence = folder.resolve("evidence.zip").toString();
        String certify =
                "certify --log examples/retention/log.csv --map episode=customer --map step=month --baseline examples/retention/baseline.csv --discount 0.9 --reward-range 0,1";

        assertThat(run(certify + " --policy-out " + policy + " --evidence-out " + evidence))
                .startsWith("0")
                .contains("ACCEPT (FINITE_SAMPLE)", "[####", jar.api().base() + "/certifications/");
        assertThat(run(certify + " --set margin=9 --json --policy-out " + baseline))
                .startsWith("1")
                .contains("\"verdict\":\"REJECT\"");
        assertThat(run(certify + " --policy-map action=offer")).startsWith("2").contains("names the column \"offer\"");
        assertThat(run(certify + " --set confidense=0.9")).startsWith("2").contains("no such field");
        assertThat(run(List.of("sh", "examples/gate/ci-step.sh", policy.toString(), baseline.toString())))
                .startsWith("0 ALLOW");
        assertThat(run(List.of("sh", "examples/gate/ci-step.sh", baseline.toString(), policy.toString())))
                .startsWith("1 DENY");
        assertThat(run("gate --policy " + policy + " --baseline examples/retention/baseline.csv"))
                .startsWith("0 ALLOW");
        assertThat(run("verify " + evidence + " --key "
                        + Files.writeString(
                                folder.resolve("keys.json"),
                                jar.api().get("signing-keys").text())))
                .startsWith("0 SOUND");
        assertThat(run("verify " + evidence)).startsWith("2").contains("--key");
        assertThat(run("gate --help")).startsWith("0").contains("Exit codes");
    }

    @Test
    void theCourseExampleEndsInLearnedRulesWithACapAndInEvidenceThatVerifies() throws IOException {
        Path evidence = folder.resolve("course.zip");
        assertThat(run(
                        "certify --log examples/course/log.csv --map episode=learner --map step=week --map reward=profit --map terminal=dropped"
                                + " --map features=minutes,missed,device --baseline examples/course/baseline.csv --horizon 8 --reward-range -0.3,1 --evidence-out "
                                + evidence))
                .startsWith("0")
                .contains("times(action = 'tutor') = 0,tutor");
        assertThat(run("verify " + evidence + " --key "
                        + Files.writeString(
                                folder.resolve("course-keys.json"),
                                jar.api().get("signing-keys").text())))
                .startsWith("0 SOUND");
    }

    private static String run(String arguments) throws IOException {
        return run(Jar.command("256m", arguments.split(" ", -1)));
    }

    private static String run(List<String> command) throws IOException {
        return Programs.run(command, Map.of("SURETY_URL", jar.api().base()));
    }

    @Test
    void aSmallArchiveOfAHugeLogIsRefusedAndTheServiceGoesOn() throws IOException {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(archive)) {
            out.write("state,action,reward\n".getBytes(UTF_8));
            byte[] rows = "s,a,0\n".repeat(100_000).getBytes(UTF_8);
            for (int i = 0; i < 400; i++) {
                out.write(rows);
            }
        }
        assertThat(jar.api().post("datasets", archive.toByteArray()).expect(413).text())
                .containsAnyOf("-Xmx", "unpack-ratio");
        jar.api().upload("policies", Shop.BASELINE);
    }

    @Test
    void legalInputNeverExhaustsTheHeap() {
        String huge = IntStream.range(0, 3_000_000)
                .mapToObj(i -> "\"state-" + i + "\":0.5")
                .collect(joining(",", "{\"initialDistribution\":{", "}}"));
        assertThat(jar.api().postJson("certifications", huge).expect(413).text())
                .contains("-Xmx");
        assertThat(jar.api()
                        .post("datasets", ParquetFiles.wide(400, 600))
                        .expect(201)
                        .json()
                        .at("/reading/ignoredColumns"))
                .hasSize(400);
        assertThat(folder.resolve("service.log")).content().doesNotContain("OutOfMemory");
    }

    @Test
    void theLauncherRunsTheServiceFromRecordedClassesAndTheCommandLineToo(@TempDir Path other) throws IOException {
        try (Jar launched = Jar.start(Path.of("surety"), other, "512m")) {
            launched.api().upload("policies", Shop.BASELINE);
        }
        assertThat(Programs.run(
                        List.of("./surety", "gate", "--help"),
                        Map.of("JAVA_OPTS", "-Xshare:on", "JAVA_HOME", System.getProperty("java.home"))))
                .startsWith("0 Usage");
    }

    @Test
    void theDiskMetricMeasuresTheDataFolder() throws IOException {
        assertThat(jar.api().get("/actuator/prometheus").text())
                .contains("disk_free_bytes{path=\"" + folder.toRealPath().resolve("postgres"));
    }

    /** There may be no engine to run the image, so its settings and its health check are tried on the jar. */
    @Test
    void theImageRefusesToServeWithoutAKeyAndItsHealthCheckTellsTheTruth(@TempDir Path other) throws IOException {
        String image = Files.readString(Path.of("Dockerfile")).replace("\\\n", "");
        Map<String, String> settings = new HashMap<>(Map.of("SURETY_DATA_DIR", other.toString()));
        image.lines()
                .filter(line -> line.startsWith("ENV "))
                .map(line -> line.substring(4).split("=", 2))
                .forEach(pair -> settings.put(pair[0], pair[1]));
        assertThat(Programs.run(Jar.command("512m"), settings)).startsWith("1 ").contains("SURETY_ACCESS_ADMIN_KEY");

        List<String> check =
                List.of(Api.JSON.readValue(StringUtils.substringBetween(image, " CMD ", "\n"), String[].class));
        Map<String, String> port =
                Map.of("SERVER_PORT", StringUtils.substringAfterLast(jar.api().base(), ":"));
        assertThat(Programs.run(check, port)).startsWith("0 ");
        assertThat(Programs.run(
                        check.stream()
                                .map(word -> word.replace("readiness", "absent"))
                                .toList(),
                        port))
                .startsWith("1 ");
    }

    @Test
    void theLogHoldsNeitherKeysNorData() throws IOException {
        Api api = jar.api().with("Authorization", "Bearer confidential");
        UnaryOperator<String> marked = table -> table.replace("loyal", "confidential");
        String dataset = api.upload("datasets?name=confidential", marked.apply(Shop.log(300, 1)));
        Map<String, Object> request = Map.of(
                "datasetId",
                dataset,
                "discount",
                0.7,
                "baselinePolicyId",
                api.upload("policies", marked.apply(Shop.BASELINE)));
        String job = api.certify(request).get("id").asString();
        api.post("datasets", "state,action,reward\nconfidential,a,confidential\n")
                .expect(422);
        api.postJson("certifications", "{\"discount\": confidential}").expect(400);
        api.postJson("certifications", Api.plus(request, "initialDistribution", Map.of("confidential?", 1)))
                .expect(422);
        api.postJson("gate/flagger", "{\"metadata\": {\"apiKey\": confidential}}")
                .expect(403);
        api.get("certifications?verdict=confidential").expect(400);
        Site.of(api).submit("/sign-in", Map.of("key", "confidential")).expect(303);
        Site.of(api).page("/certifications/" + job);

        assertThat(Files.readString(folder.resolve("service.log")))
                .contains(job)
                .doesNotContain("confidential");
    }

    @Test
    void aSecondServiceOnTheSameFolderIsRefused() throws IOException {
        assertThatThrownBy(() -> Jar.start(folder, "512m")).isInstanceOf(TerminalFailureException.class);

        assertThat(Files.readString(folder.resolve("service.log")))
                .contains("Another Surety is using")
                .doesNotContain("StartupRefusal");
        jar.api().upload("policies", Shop.BASELINE);
    }

    @Test
    void whatWasAcknowledgedIsThereAfterKillNine() throws IOException {
        Map<String, Object> request = Shop.request(jar.api(), 20_000, 1);
        JsonNode before = jar.api().certify(request);
        String pending =
                jar.api().postJson("certifications", request).expect(202).id();

        try (Socket upload =
                jar.api().beginPost("datasets", 1 << 20, "Content-Type: multipart/form-data; boundary=part\r\n")) {
            upload.getOutputStream()
                    .write(("--part\r\nContent-Disposition: form-data; name=file; filename=log\r\n\r\n"
                                    + "x".repeat(100_000))
                            .getBytes(UTF_8));
            Awaitility.await().until(() -> copiesOfUploads() == 1);
            jar.kill();
        }
        jar = Jar.start(folder, "512m");
        assertThat(copiesOfUploads()).isZero();

        assertThat(jar.api().await(before.get("id").asString())).isEqualTo(before);
        assertThat(jar.api().await(pending).at("/certificate/improvement"))
                .isEqualTo(before.at("/certificate/improvement"));
    }

    private static int copiesOfUploads() {
        return FileUtils.listFiles(folder.resolve("tmp").toFile(), null, true).stream()
                .filter(file -> file.getName().startsWith("upload"))
                .toList()
                .size();
    }

    @Test
    void theBusEnginesCertificateComesBackAfterARestart() throws IOException {
        Path data = Tables.publicData("logs/bus-engines");
        JsonNode dataset = jar.api()
                .post("datasets?episode=bus&step=month", Tables.read(data.resolve("log.csv")))
                .expect(201)
                .json();
        assertThat(List.of(
                        dataset.get("transitions").asInt(),
                        dataset.get("episodes").asInt()))
                .containsExactly(15_406, 162);
        JsonNode before = jar.api()
                .certify(Map.of(
                        "datasetId",
                        dataset.get("id").asString(),
                        "discount",
                        0.95,
                        "method",
                        "ROBUST",
                        "baselinePolicyId",
                        jar.api().upload("policies", Tables.read(data.resolve("baseline.csv")))));

        jar.close();
        jar = Jar.start(folder, "512m");

        assertThat(jar.api().await(before.get("id").asString())).isEqualTo(before);
    }
}
