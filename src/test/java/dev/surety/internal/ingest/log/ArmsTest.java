package dev.surety.internal.ingest.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.internal.canonical.CanonicalLog;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.LogJoiner;
import dev.surety.table.ValueColumn;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArmsTest {
    private static final String LOG = """
            episode,step,age,action,reward,variant,share,policy_propensity
            a,0,30,none,1,new,0.1,1
            a,1,30,call,2,new,0.1,1
            b,0,50,none,3,old,0.5,1
            """;
    private static final String READ = "features=age&episodeEnd=TERMINAL&arm=variant&armLabels=new,old";

    private static double[] numbers(@Nullable ValueColumn column) {
        assertThat(column).isNotNull();
        return IntStream.range(0, column.size()).mapToDouble(column::number).toArray();
    }

    @Test
    void armsAreStoredReadBackPickedAndJoined() {
        LogFiles.Uploaded upload = LogFiles.upload(LOG, READ + "&armShare=share");
        LoadedLog rows = new LoadedLog(upload.log(), upload.extras());
        Extras joined = LogJoiner.join(List.of(rows.only(new int[] {2}), rows)).extras();
        String canonical = LogFiles.canonical(LOG, READ + "&armShare=share");

        assertThat(numbers(joined.arm())).containsExactly(0, 1, 1, 0);
        assertThat(numbers(joined.armShare())).containsExactly(0.5, 0.1, 0.1, 0.5);
        assertThat(LogFiles.canonical(canonical, "")).isEqualTo(canonical);
        assertThatThrownBy(() -> CanonicalLog.loadWhole(
                        IOUtils.toInputStream(canonical.replaceFirst("candidate", "baseline"), StandardCharsets.UTF_8),
                        3))
                .hasMessageContaining("changes within an episode");
    }

    @Test
    void noHeaderIsTakenForTheArm() {
        for (String header : List.of("arm", "rollout_arm", "policy_arm")) {
            assertThat(LogFiles.upload("action,reward," + header + "\na,1,candidate\n", "")
                            .extras()
                            .arm())
                    .isNull();
        }
    }

    @Test
    void countsAndSummariesKeepTheirArmsApart() {
        String summary = "action,buyers,users,arm\na,1,4,candidate\na,2,2,baseline\n";
        LogFiles.Uploaded upload = LogFiles.upload(summary, "successes=buyers&count=users&arm=arm");

        assertThat(numbers(upload.extras().arm())).containsExactly(1, 0, 1);
        assertThat(upload.log().count()).containsExactly(3, 2, 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2,new|2,old||another arm on line 2
            2,new,0.1|2,new,0.2|armShare=share|another share on line 2
            old,0.5|old,1|armShare=share|strictly between 0 and 1
            old|control||?armLabels=new,old
            old|||is empty
            policy_propensity|propensity||Switch it off with ?propensity=
            ||armLabels=new|two different labels
            ||arm=&armLabels=&armShare=share|Name that with ?arm=
            ||features=variant|gives the rollout's arm
            ||state=variant|gives the rollout's arm
            ||compute=before:lag(variant)&features=before|gives the rollout's arm
            ||compute=net:reward - (variant = 'new')&reward=net|gives the rollout's arm
            ||compute=won:reward > 1&arm=won|is the log's reward
            ||episode=&step=&episodeEnd=TERMINAL&unit=share&features=&mixedUnits=FIRST&arm=step&armLabels=0,1|This unit has another arm
            """)
    void faultsAreRefused(@Nullable String old, @Nullable String changed, @Nullable String query, String message) {
        String log = old == null ? LOG : LOG.replace(old, Objects.toString(changed, ""));

        assertThatThrownBy(() -> LogFiles.read(log, READ + "&" + Objects.toString(query, "")))
                .hasMessageContaining(message);
    }

    @Test
    void transitionsWithoutAnOrderHaveNoArms() {
        assertThatThrownBy(
                        () -> LogFiles.read("state,action,reward,next_state,count,v\ns,a,1,s,5,candidate\n", "arm=v"))
                .hasMessageContaining("whole episodes");
    }

    /** The candidate calls from the second month on and keeps customers longer. A store's customers spend alike. */
    private static List<FindingCode> findings(long seed, boolean byStore, boolean ramp, String query) {
        Random random = new Random(seed);
        StringBuilder log = new StringBuilder("episode,step,store,date,action,reward,arm,share\n");
        for (int customer = 0; customer < 1500; customer++) {
            int store = customer % 30;
            int day = random.nextInt(60);
            double share = ramp && day < 30 ? 0.1 : 0.5;
            boolean candidate = byStore ? store % 2 == 0 : random.nextDouble() < share;
            for (int month = 0; month < (candidate ? 4 : 2); month++) {
                log.append("%d,%d,s%d,%s,%s,%d,%s,%s\n"
                        .formatted(
                                customer,
                                month,
                                store,
                                LocalDate.of(2025, 1, 1).plusDays(day + 30L * month),
                                candidate && month > 0 ? "call" : "none",
                                month * random.nextInt(2 + store),
                                candidate ? "candidate" : "baseline",
                                share));
            }
        }
        return LogFiles.read(log.toString(), "arm=arm&episodeEnd=TERMINAL" + query).findings().stream()
                .map(PremiseFinding::code)
                .toList();
    }

    @Test
    void theUploadsFindingsAreAboutTheArm() {
        for (int seed = 0; seed < 3; seed++) {
            assertThat(findings(seed, false, false, "")).isEmpty();
            assertThat(findings(seed, false, true, "&armShare=share")).isEmpty();
            assertThat(findings(seed, false, true, "")).containsExactly(FindingCode.DRIFT);
            assertThat(findings(seed, true, false, "")).containsExactly(FindingCode.RANDOMISED_BY_UNIT);
        }
    }
}
