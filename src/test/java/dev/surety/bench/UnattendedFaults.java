package dev.surety.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Jar;
import dev.surety.support.Programs;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;

/** The part of {@link FaultRun} in which one node with a 512 MB heap and its embedded database must look after itself. */
final class UnattendedFaults {
    private final Path folder;
    private final Api api;
    private final String question;

    private UnattendedFaults(Path folder, Api api) {
        this.folder = folder;
        this.api = api;
        JsonNode certificate = api.certify(Shop.request(api, 1500, 1)).get("certificate");
        this.question = "gate?policy=%s&baseline=%s"
                .formatted(
                        certificate.get("policySha256").asString(),
                        certificate.get("baselineSha256").asString());
    }

    static void run(Path smallDisk) throws IOException {
        Path folder = smallDisk == null
                ? Files.createTempDirectory("surety-faults")
                : Files.createTempDirectory(smallDisk, "surety-faults");
        try (Jar jar = Jar.start(folder, "512m")) {
            UnattendedFaults faults = new UnattendedFaults(folder, jar.api());
            faults.killPostgres();
            faults.freezePostgres();
            if (smallDisk == null) {
                System.out.println("a full disk: left out, since no small one was named");
            } else {
                faults.fillTheDisk();
            }
            faults.sendSlowly();
            faults.sendLargeRequests();
        }
        assertThat(folder.resolve("service.log")).content().doesNotContain("OutOfMemory");
        FileUtils.deleteQuietly(folder.toFile());
    }

    private void killPostgres() throws IOException {
        ProcessHandle server = postmaster();
        server.destroyForcibly();
        long started = System.nanoTime();
        Awaitility.await()
                .ignoreExceptions()
                .atMost(Duration.ofMinutes(1))
                .until(() -> !postmaster().equals(server));
        awaitAllow();
        report("kill -9 of the embedded PostgreSQL: the gate allows again after", started);
    }

    private void freezePostgres() throws IOException {
        api.get(question);
        // The parent goes first, or it could make a child that is not in the list.
        signal("STOP", List.of(Long.toString(postmaster().pid())));
        List<String> processes = Stream.concat(
                        Stream.of(postmaster()), postmaster().descendants())
                .map(process -> Long.toString(process.pid()))
                .toList();
        signal("STOP", processes);
        try {
            for (int asked = 0; asked < 3; asked++) {
                long started = System.nanoTime();
                assertThat(api.get(question).expect(200).text()).contains("DENY");
                assertThat(report("a frozen PostgreSQL: the gate denies after", started))
                        .isLessThan(5);
            }
        } finally {
            signal("CONT", processes);
        }
        awaitAllow();
    }

    private void fillTheDisk() throws IOException {
        Path ballast = folder.resolve("ballast");
        fill(ballast, 100 << 20);
        assertThat(api.post("policies", Shop.BASELINE).expect(507).text()).contains("disk");
        assertThat(api.get(question).text()).contains("ALLOW");
        fill(ballast, 0);
        postmaster().destroyForcibly();
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> api.get("/actuator/health/liveness").status() == 503);
        assertThat(api.get(question).expect(200).text()).contains("DENY", "disk is full");
        assertThat(api.get("policies").expect(507).text()).contains("disk is full");
        Files.delete(ballast);
        long started = System.nanoTime();
        awaitAllow();
        Awaitility.await().until(() -> api.get("/actuator/health/liveness").status() == 200);
        api.upload("policies", Shop.BASELINE);
        report("a full disk is named, and once it is freed the gate allows after", started);
    }

    private void sendSlowly() throws IOException {
        byte[] most = ("action,reward\n" + "a,1\n".repeat(5_000_000)).getBytes(UTF_8);
        try (Socket slow = api.beginPost("datasets", most.length + 1000, "")) {
            slow.getOutputStream().write(most);
            long started = System.nanoTime();
            api.upload("datasets", "action,reward\n" + "a,1\n".repeat(2_000_000));
            while (slow.getInputStream().available() == 0) {
                slow.getOutputStream().write('\n');
                LockSupport.parkNanos(1_000_000_000);
            }
            assertThat(new String(slow.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 408");
            report("a large upload that slows to a trickle lets another through, and is refused after", started);
        }
    }

    private void sendLargeRequests() {
        Map<String, Double> starts =
                IntStream.range(0, 100_000).boxed().collect(Collectors.toMap(i -> "state-" + i, i -> 1e-5));
        String rows = starts.keySet().stream().map(state -> state + ",a\n").collect(joining());
        Map<String, Object> request = Map.of(
                "datasetId",
                api.upload("datasets", "state,action,reward\n" + rows.replace("\n", ",1\n")),
                "baselinePolicyId",
                api.upload("policies", "state,action\n" + rows),
                "method",
                "ROBUST",
                "initialDistribution",
                starts);
        IntStream.range(0, 40).forEach(job -> api.certify(request));
        long started = System.nanoTime();
        int listed = 0;
        for (String query = ""; query != null; ) {
            JsonNode page = api.get("certifications" + query).expect(200).json();
            listed += page.get("items").size();
            query = page.has("nextCursor") ? "?cursor=" + page.get("nextCursor").asString() : null;
        }
        assertThat(listed).isEqualTo(41);
        Site.of(api).page("/certifications");
        report("forty jobs that each list 100,000 states: the API and the page list them all in", started);
    }

    private void awaitAllow() {
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> api.get(question).text().contains("ALLOW"));
    }

    private ProcessHandle postmaster() throws IOException {
        return ProcessHandle.of(Long.parseLong(Files.readAllLines(folder.resolve("postgres/data/postmaster.pid"))
                        .get(0)))
                .orElseThrow();
    }

    private static void signal(String name, List<String> processes) throws IOException {
        Programs.run(List.of("sh", "-c", "kill -" + name + " " + String.join(" ", processes)), Map.of());
    }

    private void fill(Path file, long leave) throws IOException {
        byte[] block = new byte[1 << 12];
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            while (folder.toFile().getUsableSpace() > leave + 2L * block.length) {
                out.write(block);
            }
        }
    }

    private static double report(String what, long started) {
        double seconds = (System.nanoTime() - started) / 1e9;
        System.out.printf(Locale.ROOT, "%s %.1f s%n", what, seconds);
        return seconds;
    }
}
