package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.engine.check.Refitters;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.order.Question;
import dev.surety.support.Chance;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import dev.surety.support.TwoStates;
import dev.surety.support.World;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Plans are drawn at random, far outside what a planner would make, and some are then damaged. */
class AnyPlanTest {

    private static final double RISK = 0.1;
    private static final int TRIALS = 3000;
    private static final double[] ODD = {
        Double.NaN, Double.POSITIVE_INFINITY, -1, -1e-9, 0, Double.MIN_VALUE, 1, 1.5, 40, 1e300
    };

    private final SplittableRandom random = new SplittableRandom(21);

    /** The chance that each number of a plan is replaced by an odd one. */
    private double damage;

    @ParameterizedTest
    @EnumSource(names = {"REPLAY", "IMPORTANCE_SAMPLING"})
    void eachBoundIsSoundOrItsPlanIsRefused(TestKind kind) {
        Counts whole = run(kind, 0, RISK);
        Counts damaged = run(kind, kind == TestKind.REPLAY ? 0.04 : 0.2, RISK);

        assertThat(whole.refused).isZero();
        assertThat(damaged.refused).isBetween(TRIALS / 5, TRIALS * 4 / 5);
        for (Counts counts : List.of(whole, damaged)) {
            assertThat(counts.missed).isLessThanOrEqualTo(Chance.mostMisses(TRIALS - counts.refused, RISK));
            assertThat(counts.absurd).isZero();
        }
    }

    /** As would a plan whose shares or weights passed unchecked. */
    @ParameterizedTest
    @EnumSource(names = {"REPLAY", "IMPORTANCE_SAMPLING"})
    void thatTestFailsIfMoreRiskIsSpent(TestKind kind) {
        assertThat(run(kind, 0, 9.5 * RISK).missed).isGreaterThan(Chance.mostMisses(TRIALS, RISK));
    }

    static Stream<Named<ReplayPlan>> malformed() {
        Bets bets = Bets.spread();
        ReplayPlan.InOrder inOrder = new ReplayPlan.InOrder(0.01, 5);
        ReplayPlan.Pass half = new ReplayPlan.Pass(0.5, bets, inOrder, null);
        Function<ReplayPlan.Pass, ReplayPlan> alone = pass -> new ReplayPlan(List.of(pass), List.of());
        BiFunction<double[], double[], ReplayPlan> betting = (fractions, weights) ->
                alone.apply(new ReplayPlan.Pass(1, new Bets(fractions, weights), inOrder, null));
        BiFunction<double[], int[], ReplayPlan> pooling = (guide, pools) ->
                alone.apply(new ReplayPlan.Pass(1, bets, null, new ReplayPlan.Pooled(guide, pools, 1, 9)));
        return Stream.of(
                Named.of("too much risk", new ReplayPlan(List.of(half, half), List.of(half))),
                Named.of(
                        "a negative share",
                        new ReplayPlan(
                                List.of(half, half), List.of(new ReplayPlan.Pass(-0.5, bets, inOrder, null), half))),
                Named.of("neither kind of pass", alone.apply(new ReplayPlan.Pass(1, bets, null, null))),
                Named.of("too much wealth", betting.apply(new double[] {0.5, 0.1}, new double[] {0.7, 0.4})),
                Named.of("a debt as wealth", betting.apply(new double[] {0.5, 0.1}, new double[] {2, -1})),
                Named.of("a stake above the wealth", betting.apply(new double[] {1.01}, new double[] {1})),
                Named.of("a bet on the other side", betting.apply(new double[] {-0.1}, new double[] {1})),
                Named.of("a weight too few", betting.apply(new double[] {0.5, 0.1}, new double[] {1})),
                Named.of("a negative guide", pooling.apply(new double[] {1, -1}, new int[] {1, 1})),
                Named.of("a guide that overflows", pooling.apply(new double[] {1, 1e308}, new int[] {1, 1})),
                Named.of("another policy's guide", pooling.apply(new double[] {1, 1, 1}, new int[] {1, 1, 1})),
                Named.of("an empty pool", pooling.apply(new double[] {1, 1}, new int[] {0, 1})),
                Named.of("a pool that fills the heap", pooling.apply(new double[] {1, 1}, new int[] {1, 1 << 30})));
    }

    @ParameterizedTest
    @MethodSource("malformed")
    void isRefused(ReplayPlan plan) {
        World world = TwoStates.WORLD;
        Problem problem = Problem.of(
                world.journal(50, random).log(), world.baseline(), Tables.policy("s,b\nt,b"), world.declared());
        HoldOut holdOut = new HoldOut(Question.of(problem, Set.of(), null, 0.05), List.of(TestKind.REPLAY));

        assertThatThrownBy(() -> holdOut.prove(
                        TestKind.REPLAY, new TestPlan("test", plan, null), problem.candidate(), RISK, Refitters.ALL))
                .isInstanceOf(UnsoundPlanException.class);
    }

    private static final class Counts {
        int refused;
        int missed;
        int absurd;
    }

    /** The baseline's return is declared in two trials of three, which leaves the candidate's bound no slack to hide in. */
    private Counts run(TestKind kind, double chanceOfDamage, double risk) {
        damage = chanceOfDamage;
        Counts counts = new Counts();
        for (int trial = 0; trial < TRIALS; trial++) {
            Random models = new Random(random.nextLong());
            Model model = RandomModels.model(models, 2, false, true);
            Policy baseline = RandomModels.policy(models, model.space(), true);
            Policy candidate = RandomModels.policy(models, model.space(), trial % 2 == 0);
            Declarations declared =
                    new Declarations(trial % 4 == 0 ? 0.3 : 0, Range.of(model.reward()), null, Map.of("0", 1.0));
            World world = new World(model, baseline, baseline, declared, 8).loggedEvenly();
            Problem problem =
                    Problem.of(world.journal(60, random, trial % 5 == 0).log(), baseline, candidate, declared);
            Double known = trial % 3 == 0 ? null : world.value(baseline);
            HoldOut holdOut = new HoldOut(Question.of(problem, Set.of(), known, 0.05), List.of(kind));
            TestPlan plan =
                    kind == TestKind.REPLAY ? replay(problem, known == null) : new TestPlan("test", null, bets());
            try {
                double bound = holdOut.prove(kind, plan, problem.candidate(), risk, Refitters.ALL)
                        .improvement();
                counts.missed += bound > world.improvement(candidate) + 1e-12 ? 1 : 0;
                counts.absurd += bound <= problem.returnRange().width() ? 0 : 1;
            } catch (UnsoundPlanException e) {
                counts.refused++;
            }
        }
        return counts;
    }

    private TestPlan replay(Problem problem, boolean both) {
        double[] shares = shares(both ? 4 : random.nextInt(1, 3));
        BiFunction<Policy, DoubleStream, List<ReplayPlan.Pass>> passes = (policy, own) ->
                own.mapToObj(share -> pass(share, policy.takenPairs().length)).toList();
        return new TestPlan(
                "test",
                new ReplayPlan(
                        passes.apply(problem.candidate(), Arrays.stream(shares).limit(2)),
                        passes.apply(problem.baseline(), Arrays.stream(shares).skip(2))),
                null);
    }

    private ReplayPlan.Pass pass(double share, int pairs) {
        if (random.nextBoolean()) {
            return new ReplayPlan.Pass(
                    share,
                    bets(),
                    new ReplayPlan.InOrder(odd(random.nextDouble(0.1)), (int) odd(random.nextInt(1, 50))),
                    null);
        }
        double scale = Math.pow(10, random.nextInt(-1, 2));
        return new ReplayPlan.Pass(
                share,
                bets(),
                null,
                new ReplayPlan.Pooled(
                        random.doubles(pairs).map(u -> odd(scale * (0.2 + u))).toArray(),
                        random.ints(pairs, 1, 4).map(size -> (int) odd(size)).toArray(),
                        (int) odd(random.nextInt(1, 4)),
                        (int) odd(random.nextInt(1, 12))));
    }

    private Bets bets() {
        int size = random.nextInt(1, 4);
        return new Bets(random.doubles(size).map(this::odd).toArray(), shares(size));
    }

    private double[] shares(int size) {
        double[] parts = random.doubles(size, 0.01, 1).toArray();
        double sum = Arrays.stream(parts).sum();
        return Arrays.stream(parts).map(part -> odd(part / sum)).toArray();
    }

    private double odd(double value) {
        return random.nextDouble() < damage ? ODD[random.nextInt(ODD.length)] : value;
    }
}
