package dev.surety.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Other programs on this machine. */
public final class Programs {
    /** The launcher of the JDK that runs the tests. */
    public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    private Programs() {}

    /** The exit code, then the output. The JDK that runs the tests comes first on the path. */
    public static String run(List<String> command, Map<String, String> environment) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(environment);
        builder.environment().merge("PATH", JAVA.getParent().toString(), (old, own) -> own + File.pathSeparator + old);
        Process process = builder.start();
        // One that hangs is ended, so that its test fails and the others run.
        process.onExit().copy().orTimeout(10, TimeUnit.MINUTES).exceptionally(late -> process.destroyForcibly());
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return process.onExit().join().exitValue() + " " + output;
    }

    /** The first of these programs that is on the path. */
    public static File find(String... names) {
        Optional<File> found = Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
        require(found.isPresent(), names[0]);
        return found.orElseThrow();
    }

    /** Skips the test where something is not installed, or fails it under -Dsurety.requireTools. */
    public static void require(boolean installed, String what) {
        assumeTrue(installed || Boolean.getBoolean("surety.requireTools"), what + " is not installed");
        assertThat(installed).as(what + " is installed").isTrue();
    }
}
