package dev.surety;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.support.Jar;
import dev.surety.support.Shop;
import dev.surety.support.Tables;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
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
        Process script = new ProcessBuilder(
                        "sh", "examples/retention/run.sh", jar.api().base())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(script.getInputStream().readAllBytes(), UTF_8))
                .contains("\"verdict\":\"ACCEPT\"", "\"guarantee\":\"FINITE_SAMPLE\"", "state,action,probability");
        assertThat(script.onExit().join().exitValue()).isZero();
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
                .contains("ACCEPT (FINITE_SAMPLE)", "[####");
        assertThat(run(certify + " --set margin=9 --json --policy-out " + baseline))
                .startsWith("1")
                .contains("\"verdict\":\"REJECT\"");
        assertThat(run(certify + " --set confidense=0.9")).startsWith("2").contains("no such field");
        assertThat(run(List.of("sh", "examples/gate/ci-step.sh", policy.toString(), baseline.toString())))
                .startsWith("0 ALLOW");
        assertThat(run(List.of("sh", "examples/gate/ci-step.sh", baseline.toString(), policy.toString())))
                .startsWith("1 DENY");
        assertThat(run("verify " + evidence + " --key "
                        + Files.writeString(
                                folder.resolve("keys.json"),
                                jar.api().get("signing-keys").text())))
                .startsWith("0 SOUND");
        assertThat(run("verify " + evidence)).startsWith("2").contains("--key");
        assertThat(run("gate --help")).startsWith("0").contains("Exit codes");
    }

    private static String run(String arguments) throws IOException {
        return run(Jar.command("256m", arguments.split(" ", -1)));
    }

    /** The exit code, then the output. */
    private static String run(List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("SURETY_URL", jar.api().base());
        builder.environment()
                .merge(
                        "PATH",
                        Path.of(System.getProperty("java.home"), "bin").toString(),
                        (old, own) -> own + File.pathSeparator + old);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return process.onExit().join().exitValue() + " " + output;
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
    void aSecondServiceOnTheSameFolderIsRefused() throws IOException {
        assertThatThrownBy(() -> Jar.start(folder, "512m")).isInstanceOf(TerminalFailureException.class);

        assertThat(Files.readString(folder.resolve("service.log"))).contains("Another Surety is using");
        jar.api().upload("policies", Shop.BASELINE);
    }

    @Test
    void whatWasAcknowledgedIsThereAfterKillNine() throws IOException {
        Map<String, Object> request = Shop.request(jar.api(), 20_000, 1);
        JsonNode before = jar.api().certify(request);
        String pending =
                jar.api().postJson("certifications", request).expect(202).id();

        jar.kill();
        jar = Jar.start(folder, "512m");

        assertThat(jar.api().await(before.get("id").asString())).isEqualTo(before);
        assertThat(jar.api().await(pending).at("/certificate/improvement"))
                .isEqualTo(before.at("/certificate/improvement"));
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
