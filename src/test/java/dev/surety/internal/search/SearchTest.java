package dev.surety.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.Hypotheses;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.Planner;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.method.Shortlist;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.ReplayPlan;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.solve.Solver;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.kernel.TestDesign;
import dev.surety.support.Ask;
import dev.surety.support.Journal;
import dev.surety.support.Shop;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class SearchTest {
    @Test
    void aHeldOutVerdictAndItsEstimatesCanDoWithoutTheUncertaintySet() {
        Problem problem = Problem.of(
                Shop.WORLD.journal(600, new SplittableRandom(1)).log(),
                Shop.WORLD.baseline(),
                null,
                Shop.WORLD.declared());
        Prover prover = Mockito.spy(new Prover(
                TestDesign.of(
                        Hypotheses.of(problem, Ask.auto().check(Check.REPLAY).settings())),
                Progress.NONE));
        HeldOutSearch heldOut = new HeldOutSearch(prover, Progress.NONE);

        Attempt attempt = heldOut.attempt(new FindingSearch(
                        prover.design().hypothesis(), prover.design().order(), 1, Progress.NONE))
                .orElseThrow();
        GainEstimate estimate = new Estimator(prover, heldOut, Solver.rough(problem, Progress.NONE)).of(attempt);

        assertThat(estimate.gain()).isGreaterThan(attempt.improvement());
        Mockito.verify(prover, Mockito.never()).estimate();
    }

    @Test
    void flowAndReplayTogetherSpendNoMoreThanOneTest() {
        Problem problem = Problem.of(
                Journal.withoutPropensities(
                        Shop.WORLD.journal(6000, new SplittableRandom(1)).log()),
                Shop.WORLD.baseline(),
                null,
                Shop.WORLD.declared());
        List<TestKind> kinds = List.of(TestKind.REPLAY, TestKind.FLOW);
        HoldOut holdOut = new HoldOut(Question.of(problem, Set.of(), null, 0.05), kinds);

        List<Shortlist.Choice> choices = new TestChooser(
                        Hypotheses.of(problem, Ask.auto().settings()), 0.05, Progress.NONE)
                .choose(holdOut.training(), kinds, Planner::of);

        ReplayPlan replay = choices.get(1).proposal().plan().replay();
        assertThat(choices.get(0).proposal().plan().flow().riskShare()
                        + Stream.concat(replay.candidate().stream(), replay.baseline().stream())
                                .mapToDouble(ReplayPlan.Pass::riskShare)
                                .sum())
                .isCloseTo(1, Assertions.within(1e-12));
    }
}
