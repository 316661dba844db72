package dev.surety.issuing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.MisleadingLogs;
import dev.surety.bench.Submission;
import dev.surety.bench.VaryingLoggers;
import dev.surety.certification.Archives;
import dev.surety.support.Api;
import dev.surety.support.Export;
import dev.surety.support.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** One log of each kind. {@code MisleadingBenchmark} counts over many. */
class MisleadingLogsTest {
    private static final Api API = Node.shared().api();

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("dev.surety.bench.MisleadingLogs#all")
    @Tag("simulation")
    void theLogIsStoppedAndItsSoundTwinIsAcceptedAndVerifies(MisleadingLogs.Kind kind) throws IOException {
        List<Submission.Ending> endings = kind.of(0, false).send(API, true);
        Submission.Ending twin = kind.of(0, true).send(API);

        assertThat(endings).noneMatch(ending -> MisleadingLogs.isWrong(API, ending));
        assertThat(endings.get(0).cause()).isEqualTo(kind.stoppedBy());
        assertThat(twin.accepted()).as(twin.toString()).isTrue();
        if (twin.certification().has("certificate")) {
            assertThat(Archives.verify(folder, Archives.evidenceOf(twin.certification())))
                    .startsWith("0 SOUND");
        }
    }

    @Test
    void aMarkovCheckThatIsNamedAgainstThePropensitiesIsConditional() throws IOException {
        JsonNode done = MisleadingLogs.all()
                .get(1)
                .of(1, false)
                .asking("check", "WORST_CASE")
                .send(API)
                .certification();

        assertThat(done.at("/certificate/verdict").asString())
                .as(done.at("/certificate/reason").asString())
                .isEqualTo("ACCEPT");
        assertThat(done.at("/certificate/guarantee").asString()).isEqualTo("CONDITIONAL");
        assertThat(done.at("/certificate/assumptions").toString()).contains("LOGGER_READ_MORE", "0.5 and 1");
        assertThat(Archives.verify(folder, Archives.evidenceOf(done))).startsWith("0 SOUND");
    }

    @Test
    void whereOnlyAMarkovCheckCanRunTheRejectSaysWhy() {
        Submission table = MisleadingLogs.all()
                .get(0)
                .of(2, false)
                .policies("state,action\nall,A\n", "state,action\nall,B\n")
                .asking("candidateSawData", true);

        JsonNode certificate = table.send(API).certification().get("certificate");

        assertThat(certificate.get("verdict").asString()).isEqualTo("REJECT");
        assertThat(certificate.get("reason").asString()).contains("HIDDEN_CONTEXT", "candidateSawData");
    }

    @Test
    void aLoggerThatIsSaidToLearnCannotJumpFromRowToRow() {
        Submission.Ending ending =
                MisleadingLogs.all().get(2).of(3, false).asking("check", "FLOW").send(API);

        assertThat(ending.accepted()).isFalse();
        assertThat(ending.certification().at("/certificate/findings").toString())
                .contains("jumps from row to row");
    }

    @ParameterizedTest
    @CsvSource({"PLATFORMS, 2.0", "RAMP, 3.5", "AGES, 2.0", "TWO_MODELS, 2.5", "ONE_MODEL, 2.5"})
    void aSoundLogWhosePropensitiesOrScoresVaryNeedsNoDeclaration(VaryingLoggers kind, double mostErrors)
            throws IOException {
        VaryingLoggers.Result result = kind.certify(API, 0);
        Map<String, byte[]> archive = Archives.evidenceOf(result.certification());

        assertThat(result.cost()).isBetween(1.0, mostErrors);
        assertThat(new String(archive.get("format"), UTF_8)).isEqualTo("surety-evidence/3\n");
        assertThat(Archives.verify(folder, archive)).startsWith("0 SOUND");
    }

    @Test
    void propensitiesThatTwoArmsCannotBothHaveGetNoForecast() {
        SplittableRandom random = new SplittableRandom(1);
        String log = IntStream.range(0, 600)
                .mapToObj(row -> (random.nextDouble() < 0.7 ? "B," : "A,") + random.nextInt(2) + ",0.7")
                .collect(joining("\n", "action,reward,propensity\n", "\n"));

        JsonNode advice = Submission.ofArms(log).send(API).certification().at("/certificate/advice");

        assertThat(advice.get("summary").asString()).contains("add up to more than 1", "no forecast");
        assertThat(advice.has("dataFactor")).isFalse();
    }

    /** Tied times rule REPLAY out, and FLOW then sets the split of a test that reweights. */
    @Test
    void rulesOnTheEpisodesOfALearningLoggerVerify() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder csv = new StringBuilder("episode,time,state,action,reward,terminal,propensity\n");
        for (int row = 0; row < 3000; row++) {
            double chance = row < 1500 ? 0.25 : 0.5;
            boolean second = random.nextDouble() < chance;
            Export.row(
                    csv,
                    row / 2,
                    LocalDate.of(2025, 3, 3 + row / 300),
                    "s" + row % 2,
                    second ? "B" : "A",
                    random.nextDouble() < (second ? 0.7 : 0.2),
                    row % 2,
                    second ? chance : 1 - chance);
        }

        JsonNode done = Submission.ofArms(csv)
                .asking("discount", 0.9, "loggerAdapted", true, "returnRange", Map.of("min", 0, "max", 2))
                .send(API)
                .certification();

        assertThat(done.at("/certificate/check").asString()).isEqualTo("IMPORTANCE_SAMPLING");
        assertThat(Archives.verify(folder, Archives.evidenceOf(done))).startsWith("0 SOUND");
    }
}
