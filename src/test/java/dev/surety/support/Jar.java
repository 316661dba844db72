package dev.surety.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.awaitility.Awaitility;

/** The packaged jar as a real process. */
public final class Jar implements AutoCloseable {

    /** Tests lower it, to start sooner. Benchmarks keep the JVM's default. */
    private static final String COMPILER = "-XX:TieredStopAtLevel=" + Integer.getInteger("surety.compilerLevel", 4);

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
                                COMPILER,
                                "-jar",
                                Path.of(System.getProperty("surety.jar", "target/surety.jar"))
                                        .toAbsolutePath()
                                        .toString()),
                        Stream.of(arguments))
                .toList();
    }

    /** Starts the service on a free loopback port, and waits until it is ready. */
    public static Jar start(Path folder, String heap, String... settings) throws IOException {
        return start(Path.of(System.getProperty("surety.jar", "target/surety.jar")), folder, heap, settings);
    }

    /** @param program a jar, or the launcher */
    public static Jar start(Path program, Path folder, String heap, String... settings) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path log = Files.createDirectories(folder).resolve("service.log");
        List<String> options =
                List.of("-Xmx" + heap, COMPILER, "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
        List<String> command = new ArrayList<>();
        if (program.toString().endsWith(".jar")) {
            command.add(Programs.JAVA.toString());
            command.addAll(options);
            command.add("-jar");
        }
        command.add(program.toAbsolutePath().toString());
        command.addAll(List.of(ArrayUtils.add(settings, "--server.port=" + port)));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment()
                .putAll(Map.of(
                        "SURETY_DATA_DIR",
                        folder.toString(),
                        "JAVA_OPTS",
                        String.join(" ", options),
                        "JAVA_HOME",
                        System.getProperty("java.home")));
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
