package dev.surety.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.awaitility.Awaitility;

/** The packaged jar as a real process. */
public final class Jar implements AutoCloseable {

    private final Process process;
    private final Api api;

    private Jar(Process process, Api api) {
        this.process = process;
        this.api = api;
    }

    public static List<String> command(String heap, String... arguments) {
        return Stream.concat(
                        Stream.of(
                                Programs.JAVA.toString(),
                                "-Xmx" + heap,
                                "-jar",
                                Path.of(System.getProperty("surety.jar", "target/surety.jar"))
                                        .toAbsolutePath()
                                        .toString()),
                        Stream.of(arguments))
                .toList();
    }

    /** Starts the service on a free loopback port, and waits until it is ready. */
    public static Jar start(Path folder, String heap, String... settings) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path log = Files.createDirectories(folder).resolve("service.log");
        ProcessBuilder builder = new ProcessBuilder(
                        new ArrayList<>(command(heap, ArrayUtils.add(settings, "--server.port=" + port))))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().put("SURETY_DATA_DIR", folder.toString());
        builder.command().add(1, "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
        Jar jar = new Jar(builder.start(), Api.at(port));
        Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .failFast(() -> !jar.process.isAlive())
                .ignoreExceptions()
                .until(() -> jar.api.get("/actuator/health/readiness").status() == 200);
        return jar;
    }

    public Api api() {
        return api;
    }

    /** As kill -9. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
