package dev.surety.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.certification.Cases;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.order.CountedRows;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import dev.surety.support.Journal;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds which batches a trial takes, and which kind of trial the first one starts. */
class TrialBatchTest {

    @ParameterizedTest
    @CsvSource({
        "AUTO,0,true",
        "AUTO,0.5,false",
        "PAIRED,0.5,true",
        "IMPORTANCE_SAMPLING,0.5,true",
        "FLOW,0,false",
        "REPLAY,0,false",
        "WORST_CASE,0,false",
        "NORMAL_APPROXIMATION,0,false"
    })
    void onlyChecksWithWeightsLookAfterEveryBatch(String check, double discount, boolean running) {
        TrialBatch batch = Trials.batch(
                Trials.question("check", check, "discount", discount),
                Logs.episodes(20).log());

        assertThat(batch.firstState().running()).isEqualTo(running);
    }

    @Test
    void policiesThatReadFeaturesLookAfterEveryBatchAtAnyDiscount() {
        LogFiles.Uploaded file = LogFiles.upload(
                "episode,step,x,action,reward,terminal,propensity\n1,0,1,old,0,0,0.5\n1,1,2,new,1,1,0.5\n",
                "features=x");
        Policies policies = new Policies(Rules.always("old"), Cases.policy("when,action\nx > 1,new\n,old\n"));

        TrialBatch batch = TrialBatch.of(
                Trials.question("discount", 0.5),
                policies,
                new LoadedLog(file.log(), file.extras()),
                Trials.facts(),
                Instant.EPOCH,
                Duration.ofDays(7),
                Progress.NONE);

        assertThat(batch.startsRunningTrial()).isTrue();
    }

    @Test
    void aBatchWithoutWeightsStartsASchedule() {
        Log log = Journal.withoutPropensities(Logs.arms(20).log());

        assertThat(Trials.batch(Trials.question(), log).startsRunningTrial()).isFalse();
    }

    /** A test would take a sample of so many, but a trial's claim is about all its rows. */
    @Test
    void countsThatAreTooLargeToWriteOutCannotBeReweighted() {
        TestDesign small = Setup.usual().design();
        Function<Log, Optional<Message>> obstacle =
                log -> new BatchTest(Setup.usual().on(log).hypothesis(), small.order()).obstacle();

        assertThat(obstacle.apply(Logs.counted(Logs.arms(2), CountedRows.MOST_ROWS / 2)))
                .isEmpty();
        assertThat(obstacle.apply(Logs.counted(Logs.arms(1), CountedRows.MOST_ROWS + 1)))
                .isPresent();
        assertThat(obstacle.apply(Logs.arms(2).log().writtenOut(row -> CountedRows.MOST_ROWS / 2 + 1)))
                .isEmpty();
    }

    @Test
    void onlyTablesAtADiscountOfZeroGetPairedsDraws() {
        assertThat(Stream.of(
                                Setup.usual(),
                                Setup.usual().onEpisodes(),
                                Setup.usual().scored(1))
                        .map(setup -> BatchTest.of(setup.hypothesis()).check()))
                .containsExactly(Check.PAIRED, Check.IMPORTANCE_SAMPLING, Check.IMPORTANCE_SAMPLING);
    }

    @Test
    void aRangeOfOnePointIsRefused() {
        Question question = Trials.question("rewardRange", Map.of("min", 0, "max", 0));

        assertThatThrownBy(() -> Trials.batch(question, Logs.arms(20, 0, 0).log()))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("below its highest");
    }

    @Test
    void aBatchThatContradictsTheQuestionIsRefused() {
        Question question = Trials.question("minPropensity", 0.6);

        assertThatThrownBy(() -> Trials.batch(question, Logs.arms(20).log())).isInstanceOf(Refusal.class);
    }

    @Test
    void rowsAreLaterOnlyIfAllAreDatedAfterTheStart() {
        Log dated = Logs.arms(20).log(row -> Logs.MONDAY + row);

        assertThat(isLater(dated, Logs.MONDAY - 1)).isTrue();
        assertThat(isLater(dated, Logs.MONDAY)).isFalse();
        assertThat(isLater(Logs.arms(20).log(row -> row + 1), 0)).isFalse();
        assertThat(isLater(Logs.arms(20).log(), 0)).isFalse();
    }

    private static boolean isLater(Log log, long start) {
        return Trials.batch(Trials.question(), log, Instant.ofEpochSecond(start), Progress.NONE)
                .isLater();
    }
}
