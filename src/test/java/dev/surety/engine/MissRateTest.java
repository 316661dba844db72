package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.KnownGain;
import dev.surety.bench.MissBenchmark;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.FlowPlan;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.RefittingPlanner;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.support.Chance;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small runs of {@link MissBenchmark}, and cases in which a check uses most of its risk. */
class MissRateTest {

    private static final double RISK = 0.2;

    static Stream<KnownGain> cases() {
        return Stream.of(KnownGain.worlds(), KnownGain.edges(), KnownGain.traps())
                .flatMap(List::stream);
    }

    @ParameterizedTest
    @MethodSource("cases")
    @Tag("simulation")
    void aBoundLiesAboveTheTrueGainNoMoreOftenThanItsRisk(KnownGain each) {
        int logs = each.check() == Check.PAIRED ? 150 : 40;

        assertThat(each.misses(logs, RISK)).isLessThanOrEqualTo(Chance.mostMisses(logs, RISK));
    }

    /** So a bound that is a little too bold would show. */
    @Test
    void pairedUsesMostOfItsRisk() {
        assertThat(KnownGain.worlds().get(0).misses(600, RISK)).isBetween(80L, (long) Chance.mostMisses(600, RISK));
    }

    /**
     * FLOW is cautious on ordinary logs, so counting its misses there would not show a doubled risk. It is tight against
     * a rare failure, where the chance of a miss can be worked out exactly. Let each arm fail with the chance ε, so that
     * the gain is 1 - 2ε. A log without a failure has the chance (1 - ε)^n, and its bound misses every smaller gain.
     */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.05, 0.2})
    void flowUsesMostOfItsRiskAgainstARareFailureAndNoMore(double risk) {
        int rows = 20_000;
        double failure = (1 - boldestFlowWithoutAFailure(rows, risk)) / 2;

        assertThat(Math.pow(1 - failure, rows)).isBetween(0.6 * risk, risk);
    }

    /** Returns FLOW's bound where A never pays and B always does, under a plan that stakes nearly all on that. */
    private static double boldestFlowWithoutAFailure(int rows, double risk) {
        Journal journal = new Journal();
        IntStream.range(0, rows)
                .forEach(row -> journal.episode().step("s", row % 2 == 0 ? "A" : "B", row % 2, Journal.END, 0.5));
        Problem problem = Problem.of(
                journal.log(),
                Tables.policy("s,A"),
                Tables.policy("s,B"),
                new Declarations(0, new Range(0, 1), null, Map.of("s", 1.0)));
        HoldOut holdOut = new HoldOut(Question.of(problem, Set.of(), null, risk), List.of(TestKind.FLOW));
        double weight = 2 / (holdOut.testShare() * rows);
        Bets bet = new Bets(new double[] {0.999}, new double[] {1});
        FlowPlan plan = new FlowPlan(problem.end(), new int[0], Integer.MAX_VALUE, weight, bet, 1);
        // Each array has A, B and the start. Only the sum for the gain gets weights, and only on the baseline's values.
        double[] none = new double[3];
        FlowPlan.Fit fit = new FlowPlan.Fit(new double[][] {{0, 1, 0}, none}, new double[][][] {
            {{-weight, weight, 0}, none}, {none, none}
        });
        return holdOut.prove(
                        TestKind.FLOW,
                        new TestPlan("by hand", null, null, null, plan, null),
                        problem.candidate(),
                        risk,
                        new FixedFit(fit))
                .improvement();
    }

    /** Gives every batch the same guesses and weights. */
    private record FixedFit(FlowPlan.Fit fit) implements RefittingPlanner.Source {
        @Override
        public RefittingPlanner<double[]> paired(String version, Comparison comparison) {
            throw new UnsupportedOperationException("This plans only FLOW.");
        }

        @Override
        public RefittingPlanner<FlowPlan.Fit> flow(String version, Comparison comparison, FlowPlan plan) {
            return (batch, left) -> fit;
        }
    }
}
