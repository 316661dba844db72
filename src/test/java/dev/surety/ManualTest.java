package dev.surety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.cli.Commands;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import dev.surety.support.Programs;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands that the README and the guide show, in their order on a new service, and expects the output that stands below each. */
class ManualTest {
    private static final Pattern EXAMPLE =
            Pattern.compile("```sh\n((?:(?!```).)*)```\\s+```text\n(.*?)```", Pattern.DOTALL);
    private static final Pattern CERTIFICATION = Pattern.compile("certification ([\\da-f-]{36})");

    @TempDir
    Path folder;

    private String lastCertification = "";

    @Test
    void eachExampleGivesTheOutputThatIsShown() throws IOException {
        List<MatchResult> examples = EXAMPLE.matcher(
                        Files.readString(Path.of("README.md")) + Files.readString(Path.of("docs/guide.md")))
                .results()
                .toList();

        assertThat(examples).hasSizeGreaterThan(7);
        try (Node node = Node.start(Postgres.freshDatabase())) {
            for (MatchResult example : examples) {
                StringBuilder output = new StringBuilder();
                for (String command :
                        example.group(1).replace("\\\n", " ").lines().toList()) {
                    output.append(run(command, node));
                }
                assertThat(output.toString())
                        .as(example.group(1))
                        .containsSubsequence(example.group(2)
                                .lines()
                                .filter(line -> !line.isBlank())
                                .toList());
            }
        }
    }

    /** The shell splits the words. ID stands for the last certification, and a file that is no example lies in the test's folder. */
    private String run(String command, Node node) throws IOException {
        String split =
                Programs.run(List.of("sh", "-c", command.replaceFirst("^\\./surety ", "printf '%s\\\\n' ")), Map.of());
        Stream<String> words = split.substring("0 ".length())
                .lines()
                .map(word -> word.equals("ID")
                        ? lastCertification
                        : word.matches("[\\w-]+\\.(csv|sql|zip)")
                                ? folder.resolve(word).toString()
                                : word);
        StringWriter out = new StringWriter();
        PrintWriter both = new PrintWriter(out, true);
        int exitCode = Commands.run(
                both,
                both,
                Stream.concat(words, Stream.of("--url", node.api().base())).toArray(String[]::new));
        assertThat(exitCode).as(out::toString).isLessThan(2);
        Matcher id = CERTIFICATION.matcher(out.toString());
        lastCertification = id.find() ? id.group(1) : lastCertification;
        return out.toString();
    }
}
