package dev.surety.support;

import dev.surety.cli.Commands;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/** The command line, on the shared service. */
public record Cli(int exitCode, String out, String err) {
    public static Cli run(String command, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Stream<String> server = command.equals("verify")
                ? Stream.of(command)
                : Stream.of(command, "--url", Node.shared().api().base());
        int exitCode = Commands.run(
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                Stream.concat(server, Arrays.stream(arguments).map(String::valueOf))
                        .toArray(String[]::new));
        return new Cli(exitCode, out.toString(), err.toString());
    }

    /** Checks a certification's evidence against the service's keys. */
    public static Cli verify(Api api, String job, Path folder) {
        return Uncheck.get(() -> run(
                "verify",
                Files.write(
                        folder.resolve("evidence.zip"),
                        api.get("certifications/" + job + "/evidence")
                                .expect(200)
                                .response()
                                .body()),
                "--key",
                Files.writeString(
                        folder.resolve("keys.json"), api.get("signing-keys").text())));
    }
}
