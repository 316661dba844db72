package dev.surety.bench;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.Radii;
import dev.surety.support.Ask;
import dev.surety.support.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * Section 4 of the paper: the true improvement of each method against the number of samples, with known states and
 * rewards, the paper's error formula and the baseline's return declared.
 *
 * <p>Arguments: the output's path without an extension, the number of seeds, and optionally a benchmark folder to use in
 * place of the generated customer model.
 */
public final class PaperExperiment {

    private static final Map<String, Method> METHODS = new LinkedHashMap<>();
    /** The default request needs a log that is written out, so its curve ends here. */
    private static final double MOST_LOGGED = 1e6;

    private static final int LEVELS = 10;
    private static final int MOODS = 3;

    static {
        METHODS.put("EXP", Method.NOMINAL);
        METHODS.put("RWA", Method.REWARD_ADJUSTED);
        METHODS.put("ROB", Method.ROBUST);
        METHODS.put("RBC", Method.ROBUST_REGRET);
        METHODS.put("AUG", Method.AUGMENTED_ROBUST);
        METHODS.put("APX", Method.APPROXIMATE_REGRET);
    }

    private PaperExperiment() {}

    public static void main(String[] args) throws IOException {
        World world = args.length > 2 ? World.load(Path.of(args[2])) : customers();
        double base = world.value(world.baseline());
        double optimal = 100 * (world.optimum() - base) / Math.abs(base);
        Figure figure = new Figure(
                "True improvement over the baseline (dashed: the worst seed)", "samples", "% of the baseline's return");
        List<String> table = new ArrayList<>(List.of("samples,method,mean_percent,worst_percent"));
        for (double samples : new double[] {300, 1e3, 1e4, 1e5, 3e5, 1e6, 3e6, 1e7, 3e7, 1e8, 1e9}) {
            List<Model> estimates = IntStream.range(0, Integer.parseInt(args[1]))
                    .mapToObj(seed -> sampled(world, samples, seed))
                    .toList();
            Map<String, IntToDoubleFunction> returns = new LinkedHashMap<>();
            METHODS.forEach(
                    (name, method) -> returns.put(name, seed -> deployed(world, estimates.get(seed), method, base)));
            if (samples <= MOST_LOGGED) {
                returns.put("Surety", seed -> certified(world, (int) samples, seed, base));
            }
            returns.forEach((name, ofSeed) -> {
                DoubleSummaryStatistics gains = IntStream.range(0, estimates.size())
                        .parallel()
                        .mapToDouble(seed -> 100 * (ofSeed.applyAsDouble(seed) - base) / Math.abs(base))
                        .summaryStatistics();
                table.add(String.format(
                        Locale.ROOT, "%.0f,%s,%.1f,%.1f", samples, name, gains.getAverage(), gains.getMin()));
                figure.add(name, samples, gains.getAverage());
                figure.add(name + ", worst", samples, gains.getMin());
            });
            figure.add("optimal", samples, optimal);
        }
        table.add(String.format(Locale.ROOT, ",optimal,%.1f,%.1f", optimal, optimal));
        table.forEach(System.out::println);
        Files.write(Path.of(args[0] + ".csv"), table);
        figure.write(Path.of(args[0] + ".svg"));
    }

    /**
     * A customer has a level, which sets the reward, and a mood, which sets how often an attempt to change the level works.
     * The baseline is the optimum when the mood is ignored.
     */
    private static World customers() {
        double[] satisfaction = {1, 2, 3, 1, 0, -1, 0, 2, 5, 6};
        StringBuilder full = new StringBuilder();
        StringBuilder blind = new StringBuilder();
        for (int level = 0; level < LEVELS; level++) {
            for (String action : List.of("raise", "lower", "cheer", "tire")) {
                for (int mood = 0; mood < MOODS; mood++) {
                    full.append(moves(
                            level, mood, action, new double[] {0.35, 0.6, 0.95}[mood], satisfaction[level], true));
                }
                blind.append(moves(level, 0, action, 0.35, satisfaction[level], false));
            }
        }
        World ignoring = World.of(
                blind.toString(),
                IntStream.range(0, LEVELS).mapToObj(level -> level + ",raise\n").collect(joining()),
                "0",
                0.9,
                null,
                0);
        double[] values = ignoring.values(null);
        String baseline = IntStream.range(0, LEVELS * MOODS)
                .mapToObj(x -> x + ","
                        + ignoring.space()
                                .actionName(IntStream.range(
                                                ignoring.space().from(x % LEVELS),
                                                ignoring.space().to(x % LEVELS))
                                        .boxed()
                                        .max(Comparator.comparingDouble(pair -> ignoring.backup(pair, values)))
                                        .orElseThrow())
                        + "\n")
                .collect(joining());
        return World.of(full.toString(), baseline, "0", 0.9, Range.of(satisfaction), 100)
                .loggedEvenly();
    }

    /** What fails drifts one level either way. */
    private static String moves(int level, int mood, String action, double works, double reward, boolean moody) {
        IntBinaryOperator state = (l, m) ->
                Math.max(0, Math.min(LEVELS - 1, l)) + LEVELS * (moody ? Math.max(0, Math.min(MOODS - 1, m)) : 0);
        int step = action.equals("raise") ? 1 : action.equals("lower") ? -1 : 0;
        double success = step == 0 && moody ? 0.8 : step == 0 ? 0 : works;
        Map<Integer, Double> next = new TreeMap<>();
        next.merge(
                state.applyAsInt(level + step, mood + (action.equals("cheer") ? 1 : action.equals("tire") ? -1 : 0)),
                success,
                Double::sum);
        next.merge(state.applyAsInt(level - 1, mood), (1 - success) * 0.6, Double::sum);
        next.merge(state.applyAsInt(level + 1, mood), (1 - success) * 0.4, Double::sum);
        return next.entrySet().stream()
                .map(to -> "%d,%s,%d,%s,%s\n"
                        .formatted(state.applyAsInt(level, mood), action, to.getKey(), to.getValue(), reward))
                .collect(joining());
    }

    /** Each pair gets the share of the samples that the logger would give it. */
    private static Model sampled(World world, double samples, int seed) {
        UniformRandomProvider random = new SplitMix64(seed);
        Space space = world.space();
        Transitions rows = world.model().transitions();
        double[] visits = world.visitsPerEpisode();
        double length = Arrays.stream(visits).sum();
        double[] probability = new double[rows.probability().length];
        double[] error = new double[space.pairs()];
        for (int pair = 0; pair < space.pairs(); pair++) {
            int n = (int) (samples * visits[pair] / length + random.nextDouble());
            int left = n;
            double mass = 1;
            for (int i = rows.from(pair); i < rows.to(pair); i++) {
                double share = i + 1 == rows.to(pair)
                        ? 1
                        : new Range(0, 1).clip(rows.probability()[i] / Math.max(mass, 1e-300));
                int count = BinomialDistribution.of(left, share)
                        .createSampler(random)
                        .sample();
                probability[i] = n == 0 ? 1.0 / rows.size(pair) : (double) count / n;
                left -= count;
                mass -= rows.probability()[i];
            }
            error[pair] = n == 0 ? 2 : Radii.weissman(n, space.size(), 0.05 / space.pairs());
        }
        return new Model(
                space,
                new Transitions(rows.first(), rows.successor(), probability),
                world.model().reward(),
                error);
    }

    /** Returns the true return of what the default request certifies on a log. It is told neither the rewards nor the baseline's return. */
    private static double certified(World world, int steps, int seed, double base) {
        Certificate certificate = Ask.auto()
                .on(
                        world.journal(world.episodesFor(steps), new SplittableRandom(seed))
                                .log(),
                        world);
        return certificate.verdict().accepts()
                ? world.value(certificate.candidate().policy())
                : base;
    }

    /** The true return of what a user of the method would deploy. EXP and APX deploy their proposals unchecked. */
    private static double deployed(World world, Model model, Method method, double base) {
        Certificate certificate = Ask.by(method).baselineReturn(base).on(model, world.baseline(), world.declared());
        if (certificate.verdict() == Verdict.REJECT
                && method != Method.NOMINAL
                && method != Method.APPROXIMATE_REGRET) {
            return base;
        }
        Candidate.Shadowed shadow = certificate.candidate().shadow();
        return shadow == null ? world.value(certificate.candidate().policy()) : world.value(shadow.policy());
    }
}
