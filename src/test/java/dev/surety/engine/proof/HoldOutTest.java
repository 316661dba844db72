package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HoldOutTest {

    private static final Declarations DECLARED = new Declarations(0.5, new Range(0, 1000), null, null);

    @Test
    void theTrainingRowsShowNeitherTheOtherRowsNorTheirActions() {
        TrainingRows training = holdOut(100, 1).training();

        Log log = training.problem().log();
        assertThat(training.rows().log()).isSameAs(log);
        assertThat(log.reward())
                .containsExactly(IntStream.range(0, 30).asDoubleStream().toArray());
        assertThat(log.time()).hasSize(30);
        assertThat(training.problem().space().actions().names()).containsExactly("a");
        assertThat(log.space()).isSameAs(training.problem().space());
    }

    @Test
    void aRefittingPlannerSeesEachBatchOnlyAfterItIsTestedAndTiesStayTogether() {
        Recorder planner = new Recorder();
        List<Double> tested = new ArrayList<>();
        AtomicInteger batches = new AtomicInteger();

        holdOut(200, 4).inBatches(new TestPlan("recorder/1", null, null), planner, 6, (seen, batch) -> {
            double[] rewards = IntStream.range(0, batch.size())
                    .mapToDouble(i -> batch.log().reward()[batch.row(i)])
                    .sorted()
                    .toArray();
            assertThat(seen).as("all earlier rows, and no other").isEqualTo((int) rewards[0]);
            assertThat(planner.latest).isLessThan(rewards[0]);
            assertThat(rewards.length % 4).isZero();
            Arrays.stream(rewards).forEach(tested::add);
            batches.incrementAndGet();
        });

        assertThat(batches).hasValue(6);
        assertThat(tested)
                .isEqualTo(IntStream.range(60, 200).asDoubleStream().boxed().toList());
    }

    @Test
    void aPlanIsRefusedByAnotherVersionOfItsPlanner() {
        assertThatThrownBy(() -> holdOut(100, 1)
                        .inBatches(new TestPlan("recorder/2", null, null), new Recorder(), 3, (seen, batch) -> {}))
                .isInstanceOf(UnsoundPlanException.class)
                .hasMessageContaining("recorder/2");
    }

    @Test
    void aTestWhosePremiseFailsIsRefusedWhateverItsPlan() {
        Question seen = Question.of(problem(100, 1), Set.of(Question.Statement.CANDIDATE_SAW_DATA), null, 0.05);

        assertThatThrownBy(() -> new HoldOut(seen, List.of(TestKind.REPLAY))).isInstanceOf(UnsoundPlanException.class);
    }

    /** Its fit is the number of rows that it has seen. */
    private static final class Recorder implements RefittingPlanner<Integer> {
        int rows;
        double latest = -1;

        @Override
        public String version() {
            return "recorder/1";
        }

        @Override
        public Integer refit(TrainingRows batch) {
            latest = Math.max(latest, Range.of(batch.problem().log().reward()).max());
            rows += batch.problem().log().rows();
            return rows;
        }
    }

    private static HoldOut holdOut(int rows, int tied) {
        return new HoldOut(
                Question.of(problem(rows, tied), Set.of(Question.Statement.LOGGER_ADAPTED), null, 0.05),
                List.of(TestKind.IMPORTANCE_SAMPLING));
    }

    /** Each row's reward is its number, and the later half takes an action of its own. */
    private static Problem problem(int rows, int tied) {
        Journal journal = new Journal();
        IntStream.range(0, rows)
                .forEach(row -> journal.episode().step("s", row < rows / 2 ? "a" : "late", row, Journal.END, 1));
        return Problem.of(journal.log(row -> row / tied), Tables.policy("s,a"), null, DECLARED);
    }
}
