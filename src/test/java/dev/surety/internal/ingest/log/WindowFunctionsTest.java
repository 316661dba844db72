package dev.surety.internal.ingest.log;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.internal.canonical.CanonicalLog;
import dev.surety.internal.canonical.MalformedTableException;
import dev.surety.table.Value;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowFunctionsTest {
    private static final String HEADER = "user,week,plan,offer,paid,left\n";
    private static final String MAPPED = "episode=user&step=week&state=plan&action=offer&terminal=left&";
    private static final List<String> ROWS = List.of(
            "ann,1,free,mail,0,0\n",
            "ann,2,free,none,7,0\n",
            "ann,3,plus,mail,2.50,0\n",
            "ann,4,plus,,9,1\n",
            "bob,1,free,mail,1,0\n",
            "bob,2,free,none,6,0\n");
    private static final String FILE = HEADER + String.join("", ROWS);

    @Test
    void aRewardThatComesARowLateIsMovedToItsDecision() {
        LogFiles.Read read = LogFiles.read(FILE, MAPPED + "compute=r:lead(paid); m:2*r&reward=r&metrics=m");

        assertThat(read.canonical()).isEqualTo("""
                episode,step,state,action,reward,next_state,terminal,truncated,metric:m
                ann,0,free,mail,7,free,0,0,14
                ann,1,free,none,2.5,plus,0,0,5
                ann,2,plus,mail,9,,1,0,18
                bob,0,free,mail,6,free,0,0,12
                bob,1,free,none,,,0,1,
                """);
        assertThat(read.warnings())
                .anyMatch(warning ->
                        warning.contains("in 1 of the episodes") && warning.contains("coalesce(lead(x), 0)"));
    }

    @Test
    void anUnknownOutcomeIsReadAsNaN() {
        LogFiles.Uploaded log = LogFiles.upload(FILE, MAPPED + "compute=r:lead(paid); m:2*r&reward=r&metrics=m");

        assertThat(log.log().reward()).endsWith(6, Double.NaN);
        assertThat(requireNonNull(log.extras().metrics().get("m")).get(4)).isEqualTo(Value.MISSING);
        assertThat(LogFiles.upload(FILE, MAPPED + "compute=r:coalesce(lead(paid), 0)&reward=r")
                        .log()
                        .reward())
                .endsWith(6, 0);
    }

    @Test
    void onlyALastDecisionMayLackItsOutcome() {
        String canonical = LogFiles.canonical(FILE, MAPPED + "compute=r:lead(paid); m:2*r&reward=r&metrics=m");

        assertThatThrownBy(
                        () -> LogFiles.read(FILE.replace("none,7", "none,"), MAPPED + "compute=r:lead(paid)&reward=r"))
                .hasMessageContaining("only an episode's last decision");
        for (String forged : List.of(canonical.replace("mail,7,", "mail,,"), canonical.replace(",14\n", ",\n"))) {
            assertThatThrownBy(() -> CanonicalLog.loadWhole(
                            new ByteArrayInputStream(forged.getBytes(StandardCharsets.UTF_8)), 5))
                    .isInstanceOf(MalformedTableException.class);
        }
    }

    @Test
    void featuresRememberWhateverTheOrderOfTheFile() {
        String query = MAPPED
                + "compute=r:coalesce(lead(paid), 0); n:step; mails:times(action = 'mail'); before:lag(lag(plan)); "
                + "rises:times(paid > lag(paid)) + coalesce(lag(mails), 10)&reward=r&features=n,mails,before,rises";
        List<String> rows = new ArrayList<>(ROWS);
        Random random = new Random(1);
        for (int shuffle = 0; shuffle < 5; shuffle++) {
            assertThat(LogFiles.canonical(HEADER + String.join("", rows), query))
                    .isEqualTo("""
                    episode,step,state,action,reward,next_state,terminal,truncated,feature:before,feature:mails,feature:n,feature:rises
                    ann,0,free,mail,7,free,0,0,,0,0,10
                    ann,1,free,none,2.5,plus,0,0,,1,1,0
                    ann,2,plus,mail,9,,1,0,free,1,2,2
                    bob,0,free,mail,6,free,0,0,,0,0,10
                    bob,1,free,none,0,,0,1,,1,1,0
                    """);
            Collections.shuffle(rows, random);
        }
    }

    @Test
    void aColumnNamedStepKeepsItsMeaningAndAFilterKeepsWholeEpisodes() {
        String file = "episode,step,action,reward\na,10,x,1\nb,5,x,oops\na,20,y,2\nb,6,x,oops\n";

        assertThat(LogFiles.canonical(
                        file,
                        "episodeEnd=TERMINAL&where=episode = 'a'&compute=n:step; last:lag(2*reward)&features=n,last"))
                .endsWith("a,0,all,x,1,all,0,0,,10\na,1,all,y,2,,1,0,2,20\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            compute=f:lead(plan)&reward=paid&features=f | Only the reward, a metric or the next state
            compute=r:lead(paid); f:r + 1&reward=r&features=f | Only the reward, a metric or the next state
            compute=r:lead(paid); f:lag(r)&reward=r&features=f | Only the reward, a metric or the next state
            compute=r:lead(paid); p:1/r&reward=r&propensity=p | Only the reward, a metric or the next state
            compute=r:lead(paid); m:lag(r)&reward=r&metrics=m | takes lag of a value that uses lead
            compute=r:lead(lead(paid))&reward=r | after the next action
            compute=r:lead(paid - (offer = 'mail'))&reward=r | what the next decision was
            compute=m:lead(paid)&reward=paid&metrics=m | what the next decision was
            compute=r:lead(paid); f:offer = lag(offer)&reward=r&features=f | is the log's action
            compute=r:paid - coalesce(lag(paid), 0)&reward=r&features=paid | gives the log's reward
            compute=r:lead(paid)&reward=r&episode= | Name the episode's column
            compute=r:lead(paid)&reward=r&step= | Name the episode's column
            compute=r:lead(paid); t:1&reward=r&step=&time=t | unclear which came first
            compute=r:lead(paid); n:step&reward=r&step=n | settles the order
            compute=r:lead(paid); n:step&reward=r&where=n < 2 | whole episodes
            reward=paid&where=lag(paid) > 0 | whole episodes
            compute=r:lead(1/(paid - 7))&reward=r | divides by zero
            """)
    void whatCannotWorkOrWouldLeakIsRefused(String query, String reason) {
        assertThatThrownBy(() -> LogFiles.read(FILE, MAPPED + query)).hasMessageContaining(reason);
    }
}
