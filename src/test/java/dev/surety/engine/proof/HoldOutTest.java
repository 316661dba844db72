package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.bench.Decisions;
import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Refitters;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.Question;
import dev.surety.engine.uncertainty.Moves;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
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
        HoldOut holdOut = holdOut(200, 4);
        Comparison both = Comparison.of(problem(200, 4), problem(200, 4).baseline());
        List<Double> tested = new ArrayList<>();
        List<Sample> shown = new ArrayList<>();

        holdOut.batches()
                .run(
                        6,
                        done -> done,
                        (batch, left) -> shown.stream().mapToInt(Sample::size).sum(),
                        rows -> {
                            shown.add(rows);
                            return Moves.ofReturns(both, rows);
                        },
                        (seen, batch, summary) -> {
                            double[] rewards = IntStream.range(0, batch.size())
                                    .mapToDouble(i -> batch.log().reward()[batch.row(i)])
                                    .sorted()
                                    .toArray();
                            assertThat(seen)
                                    .as("all earlier rows, and no other")
                                    .isEqualTo((int) rewards[0]);
                            assertThat(rewards.length % 4).isZero();
                            Arrays.stream(rewards).forEach(tested::add);
                        });

        assertThat(shown).hasSize(7);
        assertThat(tested)
                .isEqualTo(IntStream.range(60, 200).asDoubleStream().boxed().toList());
    }

    /** Each episode's last row shares its time with the next one's first. */
    @Test
    void aRowIsNotPutOffForHavingEndedItsEpisode() {
        Journal journal = new Journal();
        IntStream.range(0, 100)
                .forEach(i -> journal.episode().step("s", "a", 0, "s", 1).step("s", "a", 1, Journal.END, 1));
        Problem problem = Problem.of(journal.log(row -> (row + 1) / 2), Tables.policy("s,a"), null, DECLARED);
        Question question = Question.of(problem, Set.of(Question.Statement.LOGGER_ADAPTED), null, 0.05);
        List<Double> firstTimes = new ArrayList<>();

        new HoldOut(question, List.of(TestKind.FLOW))
                .batches()
                .run(
                        2,
                        done -> done,
                        (batch, left) -> 0,
                        rows -> Moves.ofReturns(Comparison.of(problem, problem.baseline()), rows),
                        (fit, batch, summary) -> firstTimes.add(batch.log().time()[batch.row(0)]));

        assertThat(firstTimes).as("just after episodes 30 and 65 have started").containsExactly(31.0, 66.0);
    }

    @Test
    void aPlannerCannotChangeItsFitOnceItHasSeenTheBatch() {
        Problem problem = Problem.of(
                Decisions.all().get(0).draw(1, true),
                Decisions.all().get(0).baseline(),
                Decisions.all().get(0).candidate(),
                Decisions.all().get(0).declared());
        RefittingPlanner.Source overwriting = new RefittingPlanner.Source() {
            @Override
            public RefittingPlanner<double[]> paired(String version, Comparison comparison) {
                return overwriting(Refitters.ALL.paired(version, comparison), fit -> Arrays.fill(fit, 1));
            }

            @Override
            public RefittingPlanner<FlowPlan.Fit> flow(String version, Comparison comparison, FlowPlan plan) {
                return overwriting(
                        Refitters.ALL.flow(version, comparison, plan), fit -> Arrays.fill(fit.weights()[0][0], 1));
            }
        };

        for (TestKind kind : List.of(TestKind.PAIRED, TestKind.FLOW)) {
            HoldOut holdOut =
                    new HoldOut(Question.of(problem, Set.of(), null, 0.05).knowing(null, null), List.of(kind));
            TestPlan plan = Planner.of(kind)
                    .propose(Rehearsal.of(holdOut.training(), Progress.NONE), problem.candidate(), 0.05)
                    .plan();

            assertThat(holdOut.prove(kind, plan, problem.candidate(), 0.05, overwriting))
                    .isEqualTo(holdOut.prove(kind, plan, problem.candidate(), 0.05, Refitters.ALL));
        }
    }

    private static <F> RefittingPlanner<F> overwriting(RefittingPlanner<F> honest, Consumer<F> overwrite) {
        List<F> given = new ArrayList<>();
        return (batch, left) -> {
            F fit = honest.refit(batch, left);
            given.forEach(overwrite);
            given.add(fit);
            return fit;
        };
    }

    @Test
    void aPlanIsRefusedByAnotherVersionOfItsPlanner() {
        Problem problem = problem(100, 1);
        HoldOut holdOut = new HoldOut(Question.of(problem, Set.of(), null, 0.05), List.of(TestKind.FLOW));
        TestPlan plan = new TestPlan("flow/2", null, null, null, FlowPlan.plain(problem), null);

        assertThatThrownBy(() -> holdOut.prove(TestKind.FLOW, plan, problem.baseline(), 0.05, Refitters.ALL))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("flow/2");
    }

    @Test
    void aTestWhosePremiseFailsIsRefusedWhateverItsPlan() {
        Question seen = Question.of(problem(100, 1), Set.of(Question.Statement.CANDIDATE_SAW_DATA), null, 0.05);

        assertThatThrownBy(() -> new HoldOut(seen, List.of(TestKind.REPLAY))).isInstanceOf(UnsoundPlanException.class);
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
