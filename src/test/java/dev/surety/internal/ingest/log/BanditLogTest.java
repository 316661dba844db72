package dev.surety.internal.ingest.log;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The columns of the bandit and batch formats are those that a log looks for. */
class BanditLogTest {

    @Test
    void vowpalWabbitNeedsNoMappingOfItsLabel() {
        assertThat(LogFiles.read("2:-1:0.25 | tier=a", "state=tier").canonical())
                .endsWith("\n0,0,a,2,1,,1,0,0.25\n");
    }

    @Test
    void noFeatureIsTakenForAColumnOfTheLog() {
        String features = LogColumns.ALL.stream()
                .filter(column -> !column.shared())
                .flatMap(column -> column.names().stream())
                // In this format a colon ends the name.
                .filter(name -> !name.contains(":"))
                .map(name -> " " + name + ":7")
                .collect(joining());

        assertThat(LogFiles.read("2:-1:0.25 | tier=a" + features, "state=tier").canonical())
                .isEqualTo(LogFiles.read("2:-1:0.25 | tier=a", "state=tier").canonical());
        for (String name : features.strip().split(" ", -1)) {
            assertThat(LogFiles.read("2:-1:0.25 | " + name, "state=feature_" + name.replace(":7", ""))
                            .canonical())
                    .endsWith("\n0,0,7,2,1,,1,0,0.25\n");
        }
    }

    @Test
    void rllibNeedsNoMapping() {
        String batch = """
                {"type": "SampleBatch", "eps_id": [4, 4], "t": [0, 1], "obs": [0, 1], "new_obs": [1, 2], "actions": [1, 0],
                 "rewards": [0.0, 1.0], "terminateds": [false, false], "truncateds": [false, true], "action_prob": [0.5, 0.2]}""";

        assertThat(LogFiles.read(batch, "").canonical().lines().skip(1))
                .containsExactly("4,0,0,1,0,1,0,0,0.5", "4,1,1,0,1,2,0,1,0.2");
    }
}
