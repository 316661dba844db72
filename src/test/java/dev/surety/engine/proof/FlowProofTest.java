package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.check.Refitters;
import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.uncertainty.Moves;
import dev.surety.support.Export;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counting misses hardly tests so cautious a bound, so these hold its parts against the true values. */
class FlowProofTest {

    /** Every probability is a tenth or several. Both ends are END to a log, so one move can pay two rewards. */
    private static final String MODEL = """
            s,a,s,0.6,0.2
            s,a,t,0.4,-0.5
            s,b,t,0.7,0.3
            s,b,u,0.3,0
            t,a,s,0.5,0.4
            t,a,won,0.2,1
            t,a,lost,0.3,-1
            t,b,u,0.6,1
            t,b,lost,0.4,0
            u,a,s,0.9,-0.2
            u,a,won,0.1,0.6""";

    private static final World WORLD = World.of(MODEL, "s,a,0.7\ns,b,0.3\nt,a,1\nu,a,1", "s", 0.5, new Range(-1, 1), 1);
    private static final Policy CANDIDATE = Tables.policy("s,a,0.2\ns,b,0.8\nt,a,0.5\nt,b,0.5\nu,a,1");
    private static final double GAIN = WORLD.improvement(CANDIDATE);
    private static final double MANY = 1e14;

    private final SplittableRandom random = new SplittableRandom(8);

    /** With the true frequencies, and so many rows that the box is as small as its stakes allow, all that is left of the bound is the identity for ρ. */
    @Test
    void whateverFlowIsLeftUnbalancedTheSumComesToTheGain() {
        for (int trial = 0; trial < 40; trial++) {
            ProvenBounds bounds = onTrueFrequencies(trial % 2 == 0, next -> false);

            assertThat(bounds.improvement()).isBetween(GAIN - 0.015, GAIN);
            assertThat(bounds.baseline())
                    .isBetween(WORLD.value(WORLD.baseline()), WORLD.value(WORLD.baseline()) + 0.015);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"s", "t", "u", Journal.END})
    void aHiddenSuccessorIsTakenAtItsWorst(String hidden) {
        for (int trial = 0; trial < 20; trial++) {
            ProvenBounds bounds = onTrueFrequencies(trial % 2 == 0, hidden::equals);

            assertThat(bounds.improvement()).isLessThanOrEqualTo(GAIN);
            assertThat(bounds.baseline()).isGreaterThanOrEqualTo(WORLD.value(WORLD.baseline()));
        }
    }

    /** Over all outcomes of two rows of one pair. A stake that one of them could ruin must not count even where that did not come. */
    @Test
    void theMeanWealthAtTheTrueValuesIsAtMostOne() {
        Problem problem = problem(trueFrequencies(next -> false), true);
        Comparison both = Comparison.of(problem, problem.candidate());
        double[][] truth = truth(both);
        FlowBox box = new FlowBox(both, problem.end());
        for (int layer = 0; layer < 2; layer++) {
            for (int x : both.space().actingStates().toArray()) {
                box.narrow(box.states[layer], x, truth[layer][x], truth[layer][x]);
            }
        }
        int pair = both.space()
                .pair(
                        both.space().states().numberOf("t"),
                        both.space().actions().numberOf("a"));
        double[] chance = {0.5, 0.2, 0.3};
        double[] reward = {0.4, 1, -1};
        String[] next = {"s", Journal.END, Journal.END};
        int s = both.space().states().numberOf("s");
        double[] values = {0.1 + 0.25 * truth[0][s], 0.25 * truth[1][s]};
        double largest = 0;
        for (int trial = 0; trial < 400; trial++) {
            double m = random.nextDouble(-1, 1);
            double k = random.nextDouble(-1, 1);
            double stake = Math.pow(random.nextDouble(), 2);
            double[][] guesses = {
                random.doubles(both.start() + 1, -1, 1).toArray(),
                random.doubles(both.start() + 1, -1, 1).toArray()
            };
            Side side = Side.values()[trial % 2];
            double wealth = 0;
            for (int outcome = 0; outcome < 9; outcome++) {
                Journal journal = new Journal();
                IntStream.of(outcome / 3, outcome % 3)
                        .forEach(i -> journal.episode().step("t", "a", reward[i], next[i], 1));
                FlowSum sum = new FlowSum(both, box);
                sum.add(
                        Moves.of(both, Sample.of(problem(journal.log(), true).log()), new BitSet()),
                        pair,
                        m,
                        k,
                        guesses);
                double level = sum.bound(side, new double[] {stake}, new double[] {1}, 1);
                wealth += chance[outcome / 3]
                        * chance[outcome % 3]
                        * Math.exp(stake * side.sign() * (level - 2 * (m * values[0] + k * values[1])));
            }
            assertThat(wealth).isLessThanOrEqualTo(1 + 1e-9);
            largest = Math.max(largest, wealth);
        }
        assertThat(largest).isGreaterThan(0.9999);
    }

    /** After 50 wins in a row a win may well have a chance of 0.95, however boldly the plan bets. */
    @Test
    void aStakeThatAnUnseenOutcomeCouldRuinDoesNotCount() {
        Journal journal = new Journal();
        IntStream.range(0, 50).forEach(row -> journal.episode().step("s", "a", 1, Journal.END, 1));
        Problem problem = Problem.of(journal.log(), Tables.policy("s,a"), null, Export.ONE_STEP);
        Comparison both = Comparison.of(problem, problem.baseline());
        FlowBox box = new FlowBox(both, problem.end());
        FlowSum sum = new FlowSum(both, box);
        sum.add(Moves.of(both, Sample.of(problem.log()), new BitSet()), 0, 1, 0, new double[][] {{1, 0}, {0, 0}});

        double mean = sum.bound(Side.LOWER, new double[] {0.9, 100}, new double[] {0.5, 0.5}, 1 / 0.05) / 50;

        assertThat(Math.pow(mean, 50)).isBetween(0.01, 0.05);
    }

    @Test
    void anEmptyBoxGivesNoBound() {
        Problem problem = problem(trueFrequencies(next -> false), true);
        Comparison both = Comparison.of(problem, problem.candidate());
        Moves moves = Moves.of(both, Sample.of(problem.log()), new BitSet()).times(MANY);
        FlowPlan plan = new FlowPlan(problem.end(), new int[0], Integer.MAX_VALUE, 1e-7, Bets.spread(), 1);
        // No process with this range of returns has these frequencies.
        Problem narrow = new Problem(
                problem.space(),
                problem.log(),
                null,
                problem.baseline(),
                problem.candidate(),
                problem.declared(),
                problem.rewardRange(),
                new Range(0, 0.01),
                problem.initial());

        ProvenBounds bounds = new FlowProof(
                        Comparison.of(narrow, problem.candidate()), plan, List.of(moves), List.of(fit(both, plan)))
                .bounds(0.05);

        assertThat(bounds.improvement()).isEqualTo(-0.01);
    }

    /** With weights, guesses and an origin drawn at random. */
    private ProvenBounds onTrueFrequencies(boolean declaredStarts, Predicate<String> hides) {
        Problem problem = problem(trueFrequencies(hides), declaredStarts);
        Comparison both = Comparison.of(problem, problem.candidate());
        int origin = random.nextInt(problem.end() + 1);
        FlowPlan plan = new FlowPlan(
                origin,
                IntStream.rangeClosed(0, problem.end()).filter(x -> x != origin).toArray(),
                Integer.MAX_VALUE,
                1e-9,
                Bets.spread(),
                1);
        Moves moves = Moves.of(both, Sample.of(problem.log()), new BitSet()).times(MANY);
        FlowPlan.Fit planned = Refitters.ALL.flow("flow/1", both, plan).refit(moves, 1);
        FlowPlan.Fit drawn = fit(both, plan);
        // The states' sums keep the planner's weights, without which the box would stay wide.
        System.arraycopy(planned.weights(), 2, drawn.weights(), 2, 2 * plan.states().length);
        return new FlowProof(both, plan, List.of(moves), List.of(drawn)).bounds(0.05);
    }

    private FlowPlan.Fit fit(Comparison both, FlowPlan plan) {
        DoubleFunction<double[][]> draw = size -> Stream.generate(
                        () -> random.doubles(both.start() + 1, -size, size).toArray())
                .limit(2)
                .toArray(double[][]::new);
        return new FlowPlan.Fit(
                draw.apply(1),
                Stream.generate(() -> draw.apply(0.05 / MANY))
                        .limit(2 + 2L * plan.states().length)
                        .toArray(double[][][]::new));
    }

    /** Ten rows of each pair. Only those of s begin an episode. */
    private static Log trueFrequencies(Predicate<String> hides) {
        Journal journal = new Journal();
        MODEL.lines().map(line -> line.split(",", -1)).forEach(cells -> {
            String next = cells[2].length() > 1 ? Journal.END : cells[2];
            for (long i = Math.round(10 * Double.parseDouble(cells[3])); i > 0; i--) {
                (cells[0].equals("s") ? journal.episode() : journal)
                        .step(
                                cells[0],
                                cells[1],
                                Double.parseDouble(cells[4]),
                                hides.test(next) ? Journal.UNKNOWN : next,
                                1);
            }
        });
        return journal.log();
    }

    private static Problem problem(Log log, boolean declaredStarts) {
        return Problem.of(
                log,
                WORLD.baseline(),
                CANDIDATE,
                new Declarations(0.5, new Range(-1, 1), null, declaredStarts ? Map.of("s", 1.0) : null));
    }

    /** V and D of each state. */
    private static double[][] truth(Comparison both) {
        double[] baseline = WORLD.values(WORLD.baseline());
        double[] candidate = WORLD.values(CANDIDATE.on(WORLD.space(), "candidate"));
        int[] there = both.space().states().numbersIn(WORLD.space().states());
        return new double[][] {
            Arrays.stream(there).mapToDouble(x -> x < 0 ? 0 : baseline[x]).toArray(),
            Arrays.stream(there)
                    .mapToDouble(x -> x < 0 ? 0 : candidate[x] - baseline[x])
                    .toArray()
        };
    }
}
