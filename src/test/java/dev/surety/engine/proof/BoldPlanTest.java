package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.order.Question;
import dev.surety.support.Export;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A plan as bold as PAIRED allows, on logs where a cautious planner would hide a broken rule. */
class BoldPlanTest {
    private static final Policy EVEN = Tables.policy("s,A,0.5\ns,B,0.5");

    /** The planner guesses that B always pays 1, and A nothing. */
    private static double bound(Log log, Policy logger) {
        Problem problem = Problem.of(log, Tables.policy("s,A"), Tables.policy("s,B"), Export.ONE_STEP);
        Question question = Question.of(problem, Set.of(), null, 0.05)
                .knowing(logger == null ? null : logger.restrictedTo(problem.space()), null);
        RefittingPlanner.Source hopeful = new RefittingPlanner.Source() {
            @Override
            public RefittingPlanner<double[]> paired(String version, Comparison both) {
                return (batch, left) -> IntStream.range(0, both.space().pairs())
                        .mapToDouble(both.candidate()::of)
                        .toArray();
            }

            @Override
            public RefittingPlanner<FlowPlan.Fit> flow(String version, Comparison both, FlowPlan plan) {
                throw new UnsupportedOperationException();
            }
        };
        TestPlan plan = new TestPlan(
                "bold", null, null, new PairedPlan(4, 0, Bets.spread(), new AimedBet(2, 0.002)), null, null);
        return new HoldOut(question, List.of(TestKind.PAIRED))
                .prove(TestKind.PAIRED, plan, problem.candidate(), 0.05, hopeful)
                .improvement();
    }

    @Test
    void aDeclaredLoggerDoesNotVouchForAnActionThatTheLogLacks() {
        Journal journal = new Journal();
        IntStream.range(0, 2000).forEach(i -> journal.episode().step("s", "A", 0, Journal.END, 0.5));

        assertThat(bound(journal.log(), EVEN)).isNegative();
    }

    /** B gains 1 in the first half and loses as much in the second. */
    @Test
    void inTimeOrderAGoodStartProvesNothing() {
        Journal journal = new Journal();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 4000; i++) {
            double chance = i < 2000 ? 0.4 : 0.6;
            boolean second = random.nextDouble() < chance;
            journal.episode()
                    .step(
                            "s",
                            second ? "B" : "A",
                            second == (i < 2000) ? 1 : 0,
                            Journal.END,
                            second ? chance : 1 - chance);
        }

        assertThat(bound(journal.timedLog(), null)).isBetween(-0.2, 0.0);
    }
}
