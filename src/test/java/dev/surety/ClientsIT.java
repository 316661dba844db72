package dev.surety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Jar;
import dev.surety.support.Programs;
import dev.surety.support.Secured;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands and examples of docs/clients.md, and then each client through the API of the packaged jar. */
class ClientsIT {
    private static final String CLASS_PATH =
            "target/clients/java/target/surety-client-1.jar" + File.pathSeparator + "target/clients/java/target/lib/*";
    private static final String WALK = """
            0 uploaded 10903 true
            certified ACCEPT FINITE_SAMPLE
            listed true
            downloaded true
            evidence PK
            gate ALLOW
            gate DENY
            key check
            arms ACCEPT true
            standard ALLOW
            trial ACCEPTED 8000
            refused 422 2 reward
            """;

    @TempDir
    static Path folder;

    private static Jar open;
    private static Jar secured;

    @BeforeAll
    static void generate() throws IOException {
        FileUtils.deleteDirectory(new File("target/clients"));
        assertThat(Programs.run(List.of("sh", "-ec", block("sh")), Map.of()))
                .startsWith("0")
                .doesNotContain("ERROR");
        open = Jar.start(folder.resolve("open"), "512m");
        secured = Jar.start(folder.resolve("secured"), "512m", "--surety.access.admin-key=" + Secured.ADMIN_KEY);
    }

    @AfterAll
    static void stop() {
        Stream.of(open, secured).filter(Objects::nonNull).forEach(Jar::close);
    }

    @Test
    void thePythonExampleReachesAVerdict() throws IOException {
        assertThat(python("-c", example("python"))).startsWith("0 ACCEPT With 95% confidence");
    }

    @Test
    void theJavaExampleReachesAVerdict() throws IOException {
        Path source = Files.writeString(folder.resolve("Example.java"), """
                import dev.surety.client.*;
                import dev.surety.client.api.*;
                import dev.surety.client.model.*;
                import java.io.File;
                class Example { public static void main(String[] args) throws Exception { %s } }""".formatted(example("java")));
        assertThat(java(source.toString())).startsWith("0 ACCEPT With 95% confidence");
    }

    @Test
    void thePythonClientGoesFromFilesToTheGateAndReadsAnError() throws IOException {
        assertThat(python("src/test/clients/walk.py", secured.api().base(), keyOf("python"))
                        .replace("True", "true"))
                .isEqualTo(WALK);
    }

    @Test
    void theJavaClientGoesFromFilesToTheGateAndReadsAnError() throws IOException {
        assertThat(java("src/test/clients/Walk.java", secured.api().base(), keyOf("java"), folder.toString()))
                .isEqualTo(WALK);
    }

    /** It is installed as pip would install it, so a file that the package leaves out fails here. */
    @Test
    void theNotebookPackagePassesItsOwnTests() throws IOException {
        String python = Programs.find("python3").getPath();
        Programs.require(
                Programs.run(List.of(python, "-c", "import pandas, polars, pytest, setuptools, wheel"), Map.of())
                        .startsWith("0"),
                "The notebook package's set of test packages");
        Path source = folder.resolve("source");
        Path installed = folder.resolve("installed");
        FileUtils.copyDirectory(new File("api-spec/python"), source.toFile());

        assertThat(Programs.run(
                        List.of(
                                python,
                                "-m",
                                "pip",
                                "install",
                                "--no-index",
                                "--no-build-isolation",
                                "--target",
                                installed.toString(),
                                source.toString()),
                        Map.of()))
                .startsWith("0");

        assertThat(installed.resolve("surety_notebook/py.typed")).exists();
        assertThat(Programs.run(
                        List.of(
                                python,
                                "-m",
                                "pytest",
                                "-q",
                                source.resolve("tests").toString()),
                        Map.of(
                                "PYTHONPATH",
                                installed.toString(),
                                "SURETY_URL",
                                secured.api().base(),
                                "SURETY_API_KEY",
                                keyOf("notebook"))))
                .startsWith("0");
    }

    private static String keyOf(String team) {
        return secured.api()
                .with("X-API-Key", Secured.ADMIN_KEY)
                .postJson("keys", Map.of("name", "test", "team", team, "scopes", List.of("admin")))
                .expect(201)
                .json()
                .get("key")
                .asString();
    }

    private static String python(String... arguments) throws IOException {
        String python = Programs.find("python3").getPath();
        Programs.require(
                Programs.run(
                                List.of(python, "-c", "import dateutil, urllib3; from pydantic import validate_call"),
                                Map.of())
                        .startsWith("0"),
                "The Python client's set of packages");
        return Programs.run(
                Stream.concat(Stream.of(python), Stream.of(arguments)).toList(),
                Map.of("PYTHONPATH", "target/clients/python"));
    }

    private static String java(String... arguments) throws IOException {

        return Programs.run(
                Stream.concat(
                                Stream.of(Programs.JAVA.toString(), "-Dfile.encoding=UTF-8", "-cp", CLASS_PATH),
                                Stream.of(arguments))
                        .toList(),
                Map.of());
    }

    private static String example(String language) throws IOException {
        return block(language).replace("http://127.0.0.1:8080", open.api().base());
    }

    private static String block(String language) throws IOException {
        return StringUtils.substringBetween(
                Files.readString(Path.of("docs/clients.md")), "```" + language + "\n", "```");
    }
}
