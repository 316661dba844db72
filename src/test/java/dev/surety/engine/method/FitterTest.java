package dev.surety.engine.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.support.Tables;
import dev.surety.support.TwoStates;
import dev.surety.support.World;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FitterTest {

    private static final World WORLD = TwoStates.WORLD;
    private static final MethodOptions OPTIONS =
            new MethodOptions(Method.AUTO, new Tuning(20, 1), Uncertainty.DEFAULT, 0.05);

    @Test
    void spibbReproducesThePublishedGridworldFigures() {
        World grid = World.load(Tables.publicData("benchmarks/gridworld"));
        for (Method method : List.of(Method.SPIBB, Method.NOMINAL)) {
            double[] returns = IntStream.range(0, 1000)
                    .mapToDouble(seed -> {
                        Problem problem = Problem.of(
                                grid.journal(100, new SplittableRandom(seed)).log(),
                                grid.baseline(),
                                null,
                                grid.declared());
                        Fitter knowledge = new Fitter(problem, OPTIONS, Tally.of(problem, Sample.of(problem.log())));
                        return grid.value(knowledge.fit(
                                new Recipe(method, new Tuning(20, 1)), Solver.rough(problem, Progress.NONE)));
                    })
                    .sorted()
                    .toArray();
            double mean = Arrays.stream(returns).average().orElseThrow();
            double tail = Arrays.stream(returns, 0, 10).average().orElseThrow();
            System.out.printf("%s on gridworld: mean %.3f, 1%% CVaR %.3f%n", method, mean, tail);
            if (method == Method.SPIBB) {
                assertThat(mean).isCloseTo(0.560, within(0.003));
                assertThat(tail).isCloseTo(0.526, within(0.01));
            } else {
                assertThat(tail).isLessThan(0.5);
            }
        }
    }

    @Test
    void softSpibbStaysWithinItsBudget() {
        Problem problem = Problem.of(WORLD.journal(20, new Random(6)).log(), WORLD.baseline(), null, WORLD.declared());
        Tally tally = Tally.of(problem, Sample.of(problem.log()));

        Policy policy = new Fitter(problem, OPTIONS, tally)
                .fit(new Recipe(Method.SOFT_SPIBB, new Tuning(0, 0.3)), Solver.rough(problem, Progress.NONE));

        for (int x = 0; x < 2; x++) {
            assertThat(IntStream.range(2 * x, 2 * x + 2)
                            .mapToDouble(pair -> Math.sqrt(2 * Math.log(8 / 0.05) / tally.visits()[pair])
                                    * Math.abs(
                                            policy.of(pair) - problem.baseline().of(pair)))
                            .sum())
                    .isCloseTo(0.3, within(1e-9));
        }
    }
}
