package dev.surety.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.platform.web.MessagePart;
import dev.surety.support.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlagWordingTest {
    @TempDir
    Path folder;

    @Test
    void aMessageIsPutInFlagsAndACallersOwnTextIsLeftAlone() {
        Message message = Message.of(
                "%s needs %s, %s or %s%s, and not %s.",
                Field.REWARD_RANGE,
                Field.LOGGED_BY_BASELINE.is(true),
                Field.MIN_PROPENSITY,
                Message.parameter("compute", "x:1"),
                new Message.UploadParameter("reward", "x", true),
                "rewardRange ?unit= %s");
        Message received = MessagePart.toMessage("", MessagePart.of(message));

        assertThat(received.toString())
                .isEqualTo(
                        "rewardRange needs loggedByBaseline: true, minPropensity or ?compute=x:1&reward=x, and not rewardRange ?unit= %s.");
        assertThat(received.in(FlagWording.LOG))
                .isEqualTo(
                        "--reward-range needs --set loggedByBaseline=true, minPropensity or --map compute=x:1 --map reward=x, and not rewardRange ?unit= %s.");
    }

    @Test
    void aFieldOfANewerServiceKeepsThatServicesWords() {
        assertThat(MessagePart.toMessage("", List.of(new MessagePart("foresight: 12", "foresight", null, "12")))
                        .in(FlagWording.LOG))
                .isEqualTo("foresight: 12");
    }

    @Test
    void theCommandGivesARefusalsRemedyAndAPremisesAsFlags() throws IOException {
        Path log = Files.writeString(folder.resolve("log.csv"), "x,action,reward\n" + "1,a,0\n2,b,1\n".repeat(100));
        Path rules = Files.writeString(folder.resolve("rules.csv"), "when,action\nx > 1,b\n,a\n");
        List<Object> common = List.of("--log", log, "--baseline-action", "a", "--even-split", "--map", "features=x");

        Cli refused = Cli.run(
                "certify",
                Stream.concat(common.stream(), Stream.of("--candidate", rules)).toArray());
        Cli conditional = Cli.run(
                "certify",
                Stream.concat(common.stream(), Stream.of("--candidate-action", "b"))
                        .toArray());

        assertThat(refused.err()).contains("set --candidate-unseen.").doesNotContain("candidateSawData");
        assertThat(conditional.out()).contains("to do         declare --reward-range");
    }
}
