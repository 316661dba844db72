package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Cli;
import dev.surety.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What reading a file has to say reaches the command line in flags, and the file's own text stays as it is. */
class UploadWordingTest {
    private static final String PLAIN_LOG = "action,reward\n" + "a,0\nb,1\n".repeat(20);

    @TempDir
    Path folder;

    @Test
    void aFaultNamesFlagsAndLeavesTheHeadersAlone() throws IOException {
        assertThat(errorsOf("?unit=,rewardRange,%s,reward\n1,2,3,4\n"))
                .contains("There is no action column. Add it, or name the column that holds it with --map action=.")
                .contains("\"?unit=\", \"rewardRange\", \"%s\"")
                .doesNotContain("--map unit=", "--reward-range");
    }

    @Test
    void aFaultInAPartOfAnArchiveKeepsItsFlags() throws IOException {
        Path archive = folder.resolve("log.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            zip.putNextEntry(new ZipEntry("part-0.csv"));
            zip.write("state,action,reward,terminal\ns,a,0,1\n".getBytes(UTF_8));
            zip.putNextEntry(new ZipEntry("part-1.csv"));
            zip.write("state,action,reward,terminal\ns,a,0,?unit=\n".getBytes(UTF_8));
        }

        assertThat(Cli.run("certify", "--log", archive, "--baseline-action", "a")
                        .err())
                .contains("In \"part-1.csv\": \"?unit=\" is not a flag.", "switch it off with --map terminal=.");
    }

    @Test
    void parametersThatGoTogetherEachGetAFlag() throws IOException {
        assertThat(errorsOf(
                        "user,episode,action,reward,terminal\nu,1,a,0,1\n", "--map", "unit=user", "--map", "state="))
                .contains("switch the other columns off with --map episode= --map terminal=.");
    }

    @Test
    void aRefusedParameterNamesTheFlagThatItNeeds() throws IOException {
        assertThat(errorsOf(PLAIN_LOG, "--map", "unitReward=MEAN")).contains("Name that with --map unit=.");
    }

    @Test
    void aWarningIsShownOnceInFlagsAndLeavesTheHeaderAlone() throws IOException {
        assertThat(errorsOf("state,action,reward,?unit= rewardRange date\n" + "s,a,0,x\ns,b,1,x\n".repeat(20)))
                .containsOnlyOnce("The column \"?unit= rewardRange date\" was ignored.")
                .contains("name it with --map time=,", "name their column with --map episode=.")
                .doesNotContain("?time=", "?episode=");
    }

    @Test
    void aWarningNamesARequestsFieldAsItsFlag() throws IOException {
        assertThat(errorsOf("user,action,reward\nu,a,0\nu,a,1\nv,b,1\n", "--map", "unit=user"))
                .contains("--reward-range now applies to that");
    }

    @Test
    void aFindingAtUploadGivesItsRemedyAsAFlag() throws IOException {
        String rows = IntStream.range(0, 2000)
                .map(row -> row % 100)
                .mapToObj(user -> "u" + user + "," + (user % 2 == 0 ? "a" : "b") + "," + user / 2 % 2 + "\n")
                .collect(joining());

        assertThat(errorsOf("visitor,action,reward\n" + rows))
                .contains("Upload the log again with --map unit=visitor.");
    }

    @Test
    void aPolicysWarningNamesThePolicysFlag() throws IOException {
        Path policy = Files.writeString(folder.resolve("policy.csv"), "state,when,action\nall,x,b\n");

        assertThat(errorsOf(PLAIN_LOG, "--candidate", policy))
                .contains("For rules, switch it off with --policy-map state=.");
    }

    @Test
    void aStandardsRefusalNamesTheFlagThatItDoesNotPin() throws IOException {
        Map<String, Object> terms = Map.of("name", "unfiltered", "rewardRange", Map.of("min", 0, "max", 1));
        Node.shared().api().postJson("standards", terms).expect(201);

        assertThat(errorsOf(PLAIN_LOG, "--standard", "unfiltered", "--map", "where=reward >= 0"))
                .contains("it reads the log with --map where=\"reward >= 0\", which the standard does not pin.");
    }

    private String errorsOf(String log, Object... more) throws IOException {
        Object[] line = {
            "--log", Files.writeString(folder.resolve("log.csv"), log), "--baseline-action", "a", "--even-split"
        };
        return Cli.run("certify", ArrayUtils.addAll(line, more)).err();
    }
}
