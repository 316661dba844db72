package dev.surety.bench;

import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.support.Ask;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/**
 * How far the default request's bound lies below its estimate, for an uploaded candidate, beside a z-test's on the same logs.
 *
 * <p>Arguments: the number of logs, then any of {@code decisions}, for the worlds of {@link Decisions}, and
 * {@code FOLDER:SIZE,SIZE}, for a process whose logs get no propensities.
 */
public final class GainBenchmark {

    private GainBenchmark() {}

    private record Run(Certificate result, double seconds) {

        static Run of(Supplier<Certificate> work) {
            long started = System.nanoTime();
            return new Run(work.get(), (System.nanoTime() - started) / 1e9);
        }
    }

    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        for (String spec : List.of(args).subList(1, args.length)) {
            String name = StringUtils.substringBeforeLast(spec, ":");
            int[] sizes = Arrays.stream(StringUtils.split(StringUtils.substringAfterLast(spec, ":"), ','))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            for (Decisions world : Decisions.all()) {
                if (name.equals("decisions") || name.equals(world.name())) {
                    Arrays.stream(sizes.length == 0 ? new int[] {world.rows()} : sizes)
                            .forEach(rows -> decisions(world.withRows(rows), logs));
                }
            }
            if (Files.isDirectory(Path.of(name))) {
                Arrays.stream(sizes).forEach(steps -> process(Path.of(name), steps, logs));
            }
        }
    }

    private static void decisions(Decisions world, int logs) {
        System.out.printf(
                "%s, %d rows, in standard errors; the true gain is %.1f%n",
                world.name(), world.rows(), world.gain() / world.standardError());
        BiFunction<Check, Boolean, IntFunction<Run>> runs = (check, propensities) -> seed -> {
            Log log = world.draw(seed, propensities);
            return Run.of(
                    () -> Ask.about(world.candidate(), false).check(check).on(log, world.baseline(), world.declared()));
        };
        report("default", logs, world.gain(), world.standardError(), runs.apply(Check.AUTO, true));
        report("default, no propensities", logs, world.gain(), world.standardError(), runs.apply(Check.AUTO, false));
        report("z-test", logs, world.gain(), world.standardError(), runs.apply(Check.NORMAL_APPROXIMATION, false));
    }

    private static void process(Path folder, int steps, int logs) {
        World world = World.load(folder);
        Policy candidate = smallChange(folder, world);
        double gain = world.improvement(candidate);
        System.out.printf("%s, %d steps; the true gain is %.3g%n", folder.getFileName(), steps, gain);
        for (String check :
                System.getProperty("checks", "AUTO,NORMAL_APPROXIMATION").split(",", -1)) {
            report(check, logs, gain, 1, seed -> {
                Log log =
                        Journal.withoutPropensities(world.journal(world.episodesFor(steps), new SplittableRandom(seed))
                                .log());
                return Run.of(() ->
                        Ask.about(candidate, false).check(Check.valueOf(check)).on(log, world));
            });
        }
    }

    /** The folder's small-change.csv, or else the best action in the state where that gains most at first sight. */
    private static Policy smallChange(Path folder, World world) {
        Path file = folder.resolve("small-change.csv");
        if (Files.exists(file)) {
            return Tables.policy(StringUtils.substringAfter(Tables.read(file), "\n"));
        }
        Space space = world.space();
        double[] values = world.values(world.baseline());
        double[] visits = world.visitsPerEpisode();
        int[] state = space.stateOfPairs();
        int best = IntStream.range(0, state.length)
                .boxed()
                .max(Comparator.comparingDouble(
                        pair -> visits[pair] * (world.backup(pair, values) - values[state[pair]])))
                .orElseThrow();
        return world.baseline()
                .switching(IntStream.range(0, space.size())
                        .map(x -> x == state[best] ? best : -1)
                        .toArray());
    }

    private static void report(String request, int logs, double gain, double unit, IntFunction<Run> run) {
        List<Run> runs = IntStream.rangeClosed(1, logs).mapToObj(run).toList();
        List<Certificate> results = runs.stream().map(Run::result).toList();
        System.out.printf(
                "  %-25s estimate - bound %.3g, %d accepted, %d above the true gain, slowest %.1f s, by %s%n",
                request,
                Figure.median(results.stream()
                                .mapToDouble(each ->
                                        each.estimates().gain() - each.bounds().improvement()))
                        / unit,
                results.stream()
                        .filter(each -> each.verdict() == Verdict.ACCEPT)
                        .count(),
                results.stream()
                        .filter(each -> each.bounds().improvement() > gain)
                        .count(),
                runs.stream().mapToDouble(Run::seconds).max().orElseThrow(),
                results.stream()
                        .collect(Collectors.groupingBy(Certificate::check, TreeMap::new, Collectors.counting())));
    }
}
