package dev.surety.bench;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.support.Api;
import dev.surety.support.RandomModels;
import dev.surety.support.World;
import dev.surety.table.Content;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Large seeded models and logs for the speed benchmarks. */
public final class Generated {

    private Generated() {}

    /** Each pair leads to random states with random probabilities, and pays a random reward. Such a process mixes fast. */
    public static Model garnet(int states, int actions, int successors) {
        SplittableRandom random = new SplittableRandom(1);
        return model(
                states,
                actions,
                successors,
                pair -> random.ints(0, states)
                        .distinct()
                        .limit(successors)
                        .sorted()
                        .toArray(),
                pair -> RandomModels.simplex(random, successors),
                pair -> random.nextDouble());
    }

    /** A torus on which each of eight moves works six times in ten. Only a few cells pay, so values spread slowly. */
    static Model grid(int side) {
        SplittableRandom random = new SplittableRandom(1);
        double[] paid = random.doubles((long) side * side)
                .map(u -> u < 0.001 ? 1 : 0.01 * u)
                .toArray();
        IntBinaryOperator neighbour =
                (x, way) -> Math.floorMod(x / side + way / 3 - 1, side) * side + Math.floorMod(x + way % 3 - 1, side);
        IntFunction<int[]> around = pair -> IntStream.range(0, 9)
                .map(way -> neighbour.applyAsInt(pair / 8, way))
                .sorted()
                .toArray();
        return model(
                side * side,
                8,
                9,
                around,
                pair -> Arrays.stream(around.apply(pair))
                        .mapToDouble(next ->
                                next == neighbour.applyAsInt(pair / 8, pair % 8 < 4 ? pair % 8 : pair % 8 + 1)
                                        ? 0.6
                                        : 0.05)
                        .toArray(),
                pair -> paid[pair / 8]);
    }

    static Policy firstAction(Space space) {
        return new Policy(
                space,
                Arrays.stream(space.action())
                        .mapToDouble(action -> action == 0 ? 1 : 0)
                        .toArray());
    }

    /** Episodes of 50 steps under an even logger, with rewards of 0 or 1 around the model's. */
    static Content log(Model model, int rows) {
        return out -> {
            SplittableRandom random = new SplittableRandom(2);
            Space space = model.space();
            Transitions moves = model.transitions();
            out.header("episode", "step", "state", "action", "reward", "next_state", "terminal", "propensity");
            int x = 0;
            for (int row = 0; row < rows; row++) {
                x = row % 50 == 0 ? random.nextInt(space.size()) : x;
                int pair = random.nextInt(space.from(x), space.to(x));
                int entry = World.draw(moves.probability(), moves.from(pair), moves.to(pair), random);
                int next = moves.successor()[entry];
                IntStream.of(
                                row / 50,
                                row % 50,
                                x,
                                space.action()[pair],
                                random.nextDouble() < model.reward()[entry] ? 1 : 0,
                                next,
                                0)
                        .forEach(out::number);
                out.number(1.0 / space.actions().size());
                out.endRow();
                x = next;
            }
        };
    }

    static Path write(Content content, Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            content.writeCanonical(out);
        }
        return file;
    }

    static String upload(Api api, String kind, Path file) throws IOException {
        return api.send("POST", kind, HttpRequest.BodyPublishers.ofFile(file))
                .expect(201)
                .id();
    }

    private static Model model(
            int states,
            int actions,
            int size,
            IntFunction<int[]> next,
            IntFunction<double[]> probabilities,
            IntToDoubleFunction reward) {
        int pairs = states * actions;
        int[] successor = new int[pairs * size];
        double[] probability = new double[successor.length];
        double[] paid = new double[successor.length];
        for (int pair = 0; pair < pairs; pair++) {
            System.arraycopy(next.apply(pair), 0, successor, pair * size, size);
            System.arraycopy(probabilities.apply(pair), 0, probability, pair * size, size);
            Arrays.fill(paid, pair * size, (pair + 1) * size, reward.applyAsDouble(pair));
        }
        IntFunction<Labels> numbers = count ->
                Labels.of(IntStream.range(0, count).mapToObj(Integer::toString).toList());
        Space space = Space.of(
                numbers.apply(states),
                numbers.apply(actions),
                IntStream.range(0, pairs)
                        .mapToLong(pair -> Space.key(pair / actions, pair % actions))
                        .toArray());
        double[] error = new double[pairs];
        Arrays.fill(error, Double.NaN);
        return new Model(
                space,
                new Transitions(
                        IntStream.rangeClosed(0, pairs).map(pair -> pair * size).toArray(), successor, probability),
                paid,
                error);
    }
}
