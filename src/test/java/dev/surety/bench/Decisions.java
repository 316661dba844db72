package dev.surety.bench;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Space;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One-step worlds with equally likely states and an even logger. A reward is 0, or with some chance one of the prices. */
public record Decisions(String name, int rows, double[][] chance, int changed, double[] prices, double top) {

    public static List<Decisions> all() {
        SplittableRandom random = new SplittableRandom(2);
        double[] baskets = DoubleStream.generate(
                        () -> Math.rint(new Range(5, 500).clip(40 * Math.exp(random.nextGaussian()))))
                .limit(1000)
                .toArray();
        return List.of(
                new Decisions("two-arms", 30_000, new double[][] {{0.10, 0.11}}, 1, new double[] {1}, 1),
                segments("rare-clicks", 40_000, 0.05, 0.03),
                segments("retention", 30_000, 0.80, 0.06),
                new Decisions("revenue", 130_000, new double[][] {{0.01, 0.0125}}, 1, baskets, 500));
    }

    /** The candidate changes 5 of 50 segments, each of which has four actions. */
    private static Decisions segments(String name, int rows, double level, double lift) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] chance = new double[50][];
        Arrays.setAll(chance, x -> random.doubles(4, level - 0.01, level + 0.01).toArray());
        IntStream.range(0, 5).forEach(x -> chance[x][1] = chance[x][0] + lift);
        return new Decisions(name, rows, chance, 5, new double[] {1}, 1);
    }

    public Decisions withRows(int other) {
        return new Decisions(name, other, chance, changed, prices, top);
    }

    public Log draw(long seed, boolean withPropensities) {
        SplittableRandom random = new SplittableRandom(seed);
        int actions = chance[0].length;
        Space space = Tables.policy(table(x -> IntStream.range(0, actions)
                        .mapToObj(a -> "s%02d,a%d,%s".formatted(x, a, 1.0 / actions))
                        .collect(joining("\n"))))
                .space();
        int[] pair = random.ints(rows, 0, space.pairs()).toArray();
        double[] reward = Arrays.stream(pair)
                .mapToDouble(p -> random.nextDouble() < chance[p / actions][p % actions]
                        ? prices[random.nextInt(prices.length)]
                        : 0)
                .toArray();
        BitSet starts = new BitSet();
        starts.set(0, rows);
        Log log = new Log(
                space, pair, IntStream.generate(() -> Log.END).limit(rows).toArray(), reward, starts, null, null, null);
        return withPropensities ? log.loggedBy(World.even(space)) : log;
    }

    public Policy baseline() {
        return Tables.policy(table(x -> "s%02d,a0,1".formatted(x)));
    }

    public Policy candidate() {
        return Tables.policy(table(x -> "s%02d,a%d,1".formatted(x, x < changed ? 1 : 0)));
    }

    public Declarations declared() {
        return new Declarations(0, new Range(0, top), null, null);
    }

    public double gain() {
        return IntStream.range(0, changed).mapToDouble(this::gainIn).sum() / chance.length;
    }

    /** That of the best paired z-test. */
    public double standardError() {
        double price = Arrays.stream(prices).average().orElseThrow();
        double square = Arrays.stream(prices).map(p -> p * p).average().orElseThrow();
        double variance = -gain() * gain();
        for (int x = 0; x < changed; x++) {
            for (int a = 0; a < 2; a++) {
                variance +=
                        (chance[x][a] * square - Math.pow(chance[x][a] * price, 2)) * chance[x].length / chance.length;
            }
            variance += gainIn(x) * gainIn(x) / chance.length;
        }
        return Math.sqrt(variance / rows);
    }

    private double gainIn(int x) {
        return (chance[x][1] - chance[x][0]) * Arrays.stream(prices).average().orElseThrow();
    }

    private String table(IntFunction<String> rowsOf) {
        return IntStream.range(0, chance.length).mapToObj(rowsOf).collect(joining("\n"));
    }
}
