package dev.surety.engine.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.solve.Solver;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UncertaintyTest {

    private static final Declarations UNIT = new Declarations(0.9, new Range(0, 1), null, null);

    @Test
    void radiiMatchReferenceValues() {
        // From Python's math module, with exact integers for 2^K.
        assertThat(Radii.weissman(100, 3, 0.05)).isCloseTo(0.30943470, within(1e-7));
        assertThat(Radii.weissman(1e6, 5000, 0.05)).isCloseTo(0.08329144, within(1e-7));
        assertThat(Radii.likelihood(Transitions.single(new double[] {0.7, 0.3}), 0, 10, 4, 0.05))
                .isCloseTo(0.65795595, within(1e-7));
    }

    @Test
    void theKlBallHoldsAtEverySampleSizeAtOnce() {
        Random random = new Random(6);
        double[] truth = {0.6, 0.3, 0.1};
        int misses = 0;
        for (int trial = 0; trial < 500; trial++) {
            double[] counts = new double[3];
            boolean missed = false;
            for (int n = 1; n <= 200 && !missed; n++) {
                counts[World.draw(truth, 0, 3, random)]++;
                double size = n;
                double divergence = IntStream.range(0, 3)
                        .filter(i -> counts[i] > 0)
                        .mapToDouble(i -> counts[i] / size * Math.log(counts[i] / size / truth[i]))
                        .sum();
                missed = divergence
                        > Radii.likelihood(
                                Transitions.single(
                                        Arrays.stream(counts).map(c -> c / size).toArray()),
                                0,
                                n,
                                3,
                                0.3);
            }
            misses += missed ? 1 : 0;
        }
        assertThat(misses).isBetween(10, 150);
    }

    @Test
    void aRewardIntervalHoldsAtEverySampleSizeAtOnce() {
        Random random = new Random(7);
        for (double mean : new double[] {0.02, 0.5}) {
            int misses = 0;
            for (int trial = 0; trial < 200; trial++) {
                double ones = 0;
                boolean missed = false;
                for (int n = 1; n <= 150; n++) {
                    ones += random.nextDouble() < mean ? 1 : 0;
                    missed |= !MeanInterval.of(n, ones / n, ones * (1 - ones / n), new Range(0, 1), 0.2)
                            .contains(mean);
                }
                misses += missed ? 1 : 0;
            }
            assertThat(misses).isLessThanOrEqualTo(40);
        }
        assertThat(MeanInterval.of(1e5, 0.5, 0, new Range(0, 1), 0.05).width()).isBetween(1e-4, 2e-3);
    }

    @Test
    void outcomesComeFromTheBaselineAndNotFromTheLog() {
        Problem problem = Problem.of(repeat(1000, "s").log(), Tables.policy("s,a\nunseen,a"), null, UNIT);
        UncertainMdp set = Estimate.of(problem, Uncertainty.DEFAULT, 0.05).set();

        assertThat(problem.space().states().names()).containsExactly("s", "unseen", "(end)", "(other)");
        // The log only ever shows a reward of 1 and a return to s, and still the worst case is well below 10.
        assertThat(new Solver(1e-6, Progress.NONE).evaluate(set, problem.baseline(), Side.LOWER)[0])
                .isBetween(5.0, 9.5);
    }

    @Test
    void aRowWithAnUnknownSuccessorWidensItsBallAndIsNeverDropped() {
        Journal journal = repeat(30_000, Journal.END);
        IntStream.range(0, 70_000)
                .forEach(i -> journal.episode().step("s", "a", 1, i < 41_000 ? "s" : Journal.UNKNOWN, 1));
        Estimate estimate =
                Estimate.of(Problem.of(journal.log(), Tables.policy("s,a"), null, UNIT), Uncertainty.DEFAULT, 0.05);
        double shown = estimate.set().rows().estimate().probability()[1];

        assertThat(shown).isCloseTo(0.42, within(0.01));
        assertThat(estimate.set().rows().error(0)).isGreaterThan(2 * (shown - 0.30));
        assertThat(estimate.set().rows().error(0))
                .isCloseTo(
                        Math.sqrt(2e-5
                                        * Math.log(8
                                                * 1e5
                                                * (1e5 + 1)
                                                / (estimate.split().each() / 2)))
                                + 2 * 0.29,
                        within(1e-12));
    }

    @Test
    void recordsHowTheRiskWasSplit() {
        Problem problem = Problem.of(
                repeat(5, "s").episode().step("s", "b", 0, "s", 1).log(), Tables.policy("s,a\nt,a"), null, UNIT);

        assertThat(Estimate.of(problem, Uncertainty.DEFAULT, 0.06).split())
                .isEqualTo(new RiskSplit(0.06, 3, 2, 0.06 / 30));
        assertThat(Estimate.of(
                                problem,
                                new Uncertainty(SetKind.WEISSMAN, Support.ANY_STATE, null, RewardKind.FIXED_PER_PAIR),
                                0.05)
                        .split())
                .isEqualTo(new RiskSplit(0.05, 3, 0, 0.05 / 5));
    }

    @Test
    void anEstimatedStartMayBeAnyOutcome() {
        Problem problem = Problem.of(repeat(10, Journal.END).log(), Tables.policy("s,a"), null, UNIT);
        UncertainMdp set = Estimate.of(problem, Uncertainty.DEFAULT, 0.05).set();

        assertThat(Solver.atStart(set, Side.LOWER, new double[] {1, 0, 0})).isBetween(0.3, 0.7);
    }

    private static Journal repeat(int episodes, String next) {
        Journal journal = new Journal();
        IntStream.range(0, episodes).forEach(i -> journal.episode().step("s", "a", 1, next, 1));
        return journal;
    }
}
