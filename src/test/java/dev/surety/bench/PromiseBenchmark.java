package dev.surety.bench;

import dev.surety.engine.Advice;
import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.support.Ask;
import dev.surety.support.World;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.lang3.StringUtils;

/**
 * Follows each forecast of "would probably prove it" with a fresh log of that size, and counts the ACCEPTs.
 *
 * <p>Arguments: the number of first logs, then any number of {@code FOLDER:STEPS}, on which AUTO proposes a policy.
 */
public final class PromiseBenchmark {

    /** Larger logs are drawn at this size, which can only count against the forecast. */
    private static final int MOST_ROWS = 1_500_000;

    private PromiseBenchmark() {}

    public record Promises(int rejected, int made, int kept, double medianFactor) {}

    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        for (Decisions world : Decisions.all()) {
            for (boolean propensities : new boolean[] {true, false}) {
                System.out.printf(
                        "%s, %d rows, %s propensities: %s%n",
                        world.name(),
                        world.rows() / 4,
                        propensities ? "with" : "without",
                        promises(
                                logs,
                                world.rows() / 4,
                                (rows, seed) -> Ask.about(world.candidate(), false)
                                        .withAdvice()
                                        .on(
                                                world.withRows(rows).draw(seed, propensities),
                                                world.baseline(),
                                                world.declared())));
            }
        }
        for (String spec : List.of(args).subList(1, args.length)) {
            World world = World.load(Path.of(StringUtils.substringBeforeLast(spec, ":")));
            System.out.printf(
                    "%s: %s%n",
                    Path.of(spec).getFileName(),
                    promises(
                            logs,
                            Integer.parseInt(StringUtils.substringAfterLast(spec, ":")),
                            (steps, seed) -> Ask.auto()
                                    .withAdvice()
                                    .on(
                                            world.journal(world.episodesFor(steps), new SplittableRandom(seed))
                                                    .log(),
                                            world)));
        }
    }

    /** @param certify a log of so many rows, from a seed */
    public static Promises promises(int logs, int rows, BiFunction<Integer, Long, Certificate> certify) {
        List<Advice> advice = LongStream.range(0, logs)
                .mapToObj(seed -> certify.apply(rows, seed).advice())
                .filter(Objects::nonNull)
                .toList();
        List<Advice> made =
                advice.stream().filter(each -> each.dataFactor() != null).toList();
        long kept = IntStream.range(0, made.size())
                .filter(i -> certify.apply((int) Math.min(MOST_ROWS, made.get(i).transitionsNeeded()), (long) logs + i)
                                .verdict()
                        == Verdict.ACCEPT)
                .count();
        return new Promises(
                advice.size(),
                made.size(),
                (int) kept,
                Figure.median(made.stream().mapToDouble(Advice::dataFactor)));
    }
}
