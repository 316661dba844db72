package dev.surety.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.support.Journal;
import dev.surety.support.RandomModels;
import dev.surety.support.World;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists every episode that a small process can log, with its chance, and so has each draw's exact mean. */
class PairedDrawsTest {

    private static final double[] GAIN = {1, -1};

    private final SplittableRandom random = new SplittableRandom(3);

    private record Step(int pair, int entry) {}

    private record Moments(double mean, double least) {}

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whateverIsGuessedNoDrawPassesTheFloorAndTheirMeanIsAtMostTheGain(boolean oneStep) {
        for (int trial = 0; trial < 300; trial++) {
            World world = world(oneStep, trial % 3 != 0);
            Policy candidate = RandomModels.policy(random, world.space(), trial % 2 == 0);
            double widths = 1 + 20 * Math.pow(random.nextDouble(), 3);

            Moments draws = moments(
                    world,
                    candidate,
                    widths,
                    () -> random.nextInt(4) == 0 ? 0 : random.nextBoolean() ? 1 : random.nextDouble());

            assertThat(draws.least()).isGreaterThanOrEqualTo(-widths * (1 + 1e-9));
            assertThat(draws.mean()).isLessThanOrEqualTo(world.improvement(candidate) + 1e-9);
        }
    }

    @Test
    void withSupportTheMeanOfSingleDecisionsIsTheGainAndPoliciesThatAgreeGiveNoNoise() {
        for (int trial = 0; trial < 100; trial++) {
            World world = world(true, true);
            Policy candidate = RandomModels.policy(random, world.space(), trial % 2 == 0);

            assertThat(moments(world, candidate, 1 + trial, random::nextDouble).mean())
                    .isCloseTo(world.improvement(candidate), within(1e-9));
            assertThat(moments(world, world.baseline(), 2, () -> 1)).isEqualTo(new Moments(0, 0));
        }
    }

    private World world(boolean oneStep, boolean support) {
        Model model = RandomModels.model(random, 2, false, true);
        return new World(
                model,
                RandomModels.policy(random, model.space(), random.nextBoolean()),
                RandomModels.policy(random, model.space(), support),
                new Declarations(oneStep ? 0 : 0.5, Range.of(model.reward()), null, Map.of("0", 1.0)),
                oneStep ? 1 : 3);
    }

    /** @param known the share of each propensity that is known beforehand. The least draw is in widths of the range */
    private Moments moments(World world, Policy candidate, double widths, DoubleSupplier known) {
        Journal journal = new Journal();
        DoubleArrayList chances = new DoubleArrayList();
        list(world, List.of(), world.space().states().numberOf("0"), 1, journal, chances);
        Problem problem = Problem.of(journal.log(), world.baseline(), candidate, world.declared());
        Comparison both = Comparison.of(problem, problem.candidate());
        Range returns = problem.returnRange();
        double[] least = Arrays.stream(world.logger().restrictedTo(both.space()).probability())
                .map(p -> p * known.getAsDouble())
                .toArray();
        double[] guesses = random.doubles(least.length, -0.5, 1.5)
                .map(u -> returns.clip(returns.min() + u * returns.width()))
                .toArray();
        double[] draws = new PairedDraws(both, GAIN, widths * returns.width(), least, guesses, problem.isOneStep())
                .of(Sample.of(problem.log()))
                .toArray();
        return new Moments(
                IntStream.range(0, draws.length)
                                .mapToDouble(i -> chances.getDouble(i) * draws[i])
                                .sum()
                        + 0.0,
                Range.of(draws).min() / returns.width() + 0.0);
    }

    private static void list(
            World world, List<Step> path, int state, double chance, Journal journal, DoubleArrayList chances) {
        Space space = world.space();
        Transitions rows = world.model().transitions();
        if (!space.acts(state) || path.size() == world.episodeCap()) {
            chances.add(chance);
            journal.episode();
            for (Step step : path) {
                int next = rows.successor()[step.entry()];
                journal.step(
                        space.states().get(space.stateOfPairs()[step.pair()]),
                        space.actionName(step.pair()),
                        world.model().reward()[step.entry()],
                        space.acts(next) ? space.states().get(next) : Journal.END,
                        world.logger().of(step.pair()));
            }
            return;
        }
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            for (int i = rows.from(pair); world.logger().of(pair) > 0 && i < rows.to(pair); i++) {
                list(
                        world,
                        Stream.concat(path.stream(), Stream.of(new Step(pair, i)))
                                .toList(),
                        rows.successor()[i],
                        chance * world.logger().of(pair) * rows.probability()[i],
                        journal,
                        chances);
            }
        }
    }
}
