package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Refitters;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RandomDraws;
import dev.surety.engine.order.RowOrder;
import dev.surety.support.Journal;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import dev.surety.support.World;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ReplayTest {

    /** With short episodes and little data, most runs get stuck, and how far they get depends on the outcomes. */
    @Test
    void inLogOrderRunsCompletedByTheTrueValueAreUnbiased() {
        World world = World.of(
                        "s,a,s,0.5,1\ns,a,t,0.5,0\ns,b,end,1,0.2\nt,a,t,0.7,-1\nt,a,s,0.3,0",
                        "s,a\nt,a",
                        "s",
                        0.9,
                        new Range(-1, 1),
                        6)
                .loggedEvenly();
        double[] truth = world.values(world.baseline());
        Random random = new Random(14);
        DoubleArrayList errors = new DoubleArrayList();
        double pessimistic = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            Problem problem = Problem.of(world.journal(4, random).log(), world.baseline(), null, world.declared());
            Sample rows = RowOrder.shuffled(
                    problem.log(), problem.log().starts().stream().toArray(), "" + trial, false);
            OrderedReplay replay = new OrderedReplay(
                    problem,
                    problem.baseline(),
                    Side.LOWER,
                    rows,
                    new PairStacks(rows),
                    new ReplayPlan.InOrder(1e-9, 1),
                    RandomDraws.of("" + trial, ""));
            double sum = 0;
            for (int i = 0; i < 3; i++) {
                OrderedReplay.Run run = replay.next();
                String stuckAt = problem.space().states().get(problem.space().stateOfPairs()[run.pair()]);
                sum += run.total() + run.weight() * truth[world.space().states().numberOf(stuckAt)];
                pessimistic += (replay.completed(run) + problem.returnRange().min()) / 60_000;
            }
            errors.add(sum / 3 - world.value(world.baseline()));
        }
        assertUnbiased(errors);
        assertThat(pessimistic).isLessThan(world.value(world.baseline()) - 1);
    }

    /** A narrow declared range puts runs into debt, and the guide and the pools are arbitrary. */
    @ParameterizedTest
    @CsvSource({"0.8, LOWER, true", "0.8, UPPER, false", "1, LOWER, false", "1, UPPER, true", "0, LOWER, true"})
    void pooledRunsAreUnbiasedAndNeverNegativeWhateverTheGuide(double discount, Side side, boolean declaredStart) {
        World world = World.of(
                        "s,a,t,0.6,-1\ns,a,u,0.4,0.5\ns,b,u,1,0\nt,a,u,0.5,1\nt,a,end,0.5,0.5\nu,a,end,0.7,0.5\nu,a,lost,0.3,-0.5",
                        "s,a,0.6\ns,b,0.4\nt,a,1\nu,a,1",
                        "s",
                        discount,
                        null,
                        9)
                .declaring(
                        new Declarations(discount, new Range(-1, 1), new Range(-1, 1.5), Map.of("s", 0.7, "t", 0.3)));
        Random random = new Random(15);
        Declarations declared = declaredStart
                ? world.declared()
                : new Declarations(discount, new Range(-1, 1), new Range(-1, 1.5), null);
        Problem problem = Problem.of(world.journal(150_000, random).log(), world.baseline(), null, declared);
        Sample rows = Sample.of(problem.log());
        int pairs = problem.baseline().takenPairs().length;
        ReplayPlan.Pooled plan = new ReplayPlan.Pooled(
                random.doubles(pairs, 0.5, 2).toArray(),
                random.ints(pairs, 1, 4).toArray(),
                random.nextInt(1, 4),
                99);

        double[] runs = new PooledReplay(
                        problem,
                        problem.baseline(),
                        side,
                        plan,
                        rows,
                        late -> new PairStacks(rows),
                        RandomDraws.of("0", ""))
                .runs();

        double expected = side.sign() * world.value(world.baseline())
                - side.signed(problem.returnRange()).min();
        assertThat(runs).hasSizeGreaterThan(20_000);
        assertThat(Range.of(runs).min()).isNotNegative();
        assertUnbiased(
                DoubleArrayList.wrap(Arrays.stream(runs).map(y -> y - expected).toArray()));
    }

    @Test
    void aPooledPassEndsAtTheFirstDrawThatTheLogDoesNotShow() {
        Journal journal = new Journal();
        IntStream.range(0, 10)
                .forEach(i -> journal.episode().step("s", "a", 1, i == 3 ? Journal.UNKNOWN : Journal.END, 1));
        Problem problem = Problem.of(
                journal.log(),
                Tables.policy("s,a"),
                null,
                new Declarations(0, new Range(0, 1), null, Map.of("s", 1.0)));
        Sample rows = Sample.of(problem.log());

        assertThat(new PooledReplay(
                                problem,
                                problem.baseline(),
                                Side.LOWER,
                                new ReplayPlan.Pooled(new double[] {1}, new int[] {1}, 1, 99),
                                rows,
                                late -> new PairStacks(rows),
                                RandomDraws.of("0", ""))
                        .runs())
                .containsExactly(1, 1, 1);
    }

    @ParameterizedTest
    @EnumSource(names = {"REPLAY", "IMPORTANCE_SAMPLING"})
    void theBoundExceedsTheTruthNoMoreOftenThanTheRiskAllows(TestKind kind) {
        Random random = new Random(16);
        int exceeded = 0;
        double slack = 0;
        for (int trial = 0; trial < 300; trial++) {
            Model model = RandomModels.model(random, 3, false, true);
            Policy baseline = RandomModels.policy(random, model.space(), true);
            Policy candidate = RandomModels.policy(random, model.space(), trial % 2 == 0);
            World world = new World(
                            model,
                            baseline,
                            baseline,
                            new Declarations(0.5, Range.of(model.reward()), null, Map.of("0", 1.0)),
                            6)
                    .loggedEvenly();
            Problem problem =
                    Problem.of(world.journal(400, random, trial % 3 == 0).log(), baseline, candidate, world.declared());
            HoldOut holdOut = new HoldOut(Question.of(problem, Set.of(), null, 0.05), List.of(TestKind.REPLAY, kind));
            Rehearsal rehearsal = Rehearsal.of(holdOut.training(), Progress.NONE);
            TestPlan plan = Planner.of(kind)
                    .propose(rehearsal, rehearsal.problem().candidate(), 0.3)
                    .plan();
            ProvenBounds bounds = holdOut.prove(kind, plan, problem.candidate(), 0.3, Refitters.ALL);
            exceeded += bounds.improvement() > world.improvement(candidate) ? 1 : 0;
            slack += (world.improvement(candidate) - bounds.improvement())
                    / problem.returnRange().width()
                    / 300;
        }
        assertThat(exceeded).isLessThanOrEqualTo(90);
        assertThat(slack).as("the bound is not vacuous").isLessThan(0.3);
    }

    @Test
    void theBettingBoundKeepsItsRiskAndRisesWithEveryDraw() {
        Random random = new Random(17);
        int exceeded = 0;
        for (int trial = 0; trial < 500; trial++) {
            double[] draws = random.doubles(200).map(u -> u < 0.9 ? 1 : 0).toArray();
            double bound = Bets.spread().lowerBound(draws, 0.2);
            exceeded += bound > 0.9 ? 1 : 0;
            draws[random.nextInt(200)] += 5;
            assertThat(Bets.spread().lowerBound(draws, 0.2))
                    .isGreaterThanOrEqualTo(bound - 1e-7)
                    .isGreaterThan(0.7);
        }
        assertThat(exceeded).isBetween(1, 100);
    }

    private static void assertUnbiased(DoubleArrayList errors) {
        double mean = errors.doubleStream().average().orElseThrow();
        double standardError = Math.sqrt(
                        errors.doubleStream().map(e -> (e - mean) * (e - mean)).sum())
                / errors.size();
        assertThat(standardError).isLessThan(0.02);
        assertThat(mean).isCloseTo(0, within(3.5 * standardError));
    }
}
