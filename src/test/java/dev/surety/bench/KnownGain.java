package dev.surety.bench;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.Certificate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.support.Ask;
import dev.surety.support.Export;
import dev.surety.support.Journal;
import dev.surety.support.Shop;
import dev.surety.support.Tables;
import dev.surety.support.TwoStates;
import dev.surety.support.World;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Small logs on which a check's premises hold, and the true gain of the candidate that it is asked about. */
public record KnownGain(String name, Check check, double gain, BiFunction<Long, Double, Certificate> certify) {

    /** What B pays the users who often get it. */
    private static final double USUAL = 0.7;

    /** Ordinary worlds, in which PAIRED runs close to its risk. */
    public static List<KnownGain> worlds() {
        List<Decisions> small = List.of(
                Decisions.all().get(0).withRows(1500),
                Decisions.all().get(2).withRows(3000),
                Decisions.all().get(3).withRows(6000));
        Policy both = Tables.policy("s,b\nt,b");
        Policy offer = Tables.policy("new,offer\nloyal,wait");
        World cut = new World(
                TwoStates.WORLD.model(),
                TwoStates.WORLD.baseline(),
                TwoStates.WORLD.logger(),
                TwoStates.WORLD.declared(),
                6);
        return Stream.of(
                        small.stream().map(world -> of(world, Check.PAIRED)),
                        Stream.of(
                                of("a shop", Shop.WORLD, offer, Check.PAIRED, 600, false),
                                of(small.get(0), Check.FLOW),
                                of("a shop", Shop.WORLD, offer, Check.FLOW, 600, false),
                                of("two states, cut off", cut, both, Check.FLOW, 400, true)))
                .flatMap(Function.identity())
                .toList();
    }

    /** Each is made so that PAIRED misses far too often without one of its rules. */
    public static List<KnownGain> edges() {
        return List.of(
                arms("an action that one state never gets", -0.1, null, "s,A\nt,A", "s,B\nt,B", random -> {
                    Journal journal = new Journal();
                    for (int i = 0; i < 1000; i++) {
                        boolean offered = random.nextBoolean();
                        boolean second = offered && random.nextBoolean();
                        journal.episode()
                                .step(
                                        offered ? "s" : "t",
                                        second ? "B" : "A",
                                        coin(random, second ? 0.8 : 0.5),
                                        Journal.END,
                                        offered ? 0.5 : 1);
                    }
                    return journal.log();
                }),
                arms("a rare propensity, undeclared", 0.8 * USUAL - 0.5, null, "s,A", "s,B", KnownGain::seldomOffered),
                arms("a rare propensity, declared", 0.8 * USUAL - 0.5, 1e-4, "s,A", "s,B", KnownGain::seldomOffered),
                arms("many states with few rows", 0, null, each("A"), each("B"), random -> {
                    Journal journal = new Journal();
                    for (int i = 0; i < 1000; i++) {
                        int state = random.nextInt(100);
                        journal.episode()
                                .step(
                                        "s" + state,
                                        random.nextBoolean() ? "B" : "A",
                                        coin(random, state % 2 == 0 ? 0.2 : 0.8),
                                        Journal.END,
                                        0.5);
                    }
                    return journal.log();
                }),
                arms("a good start to a changing log", 0, null, "s,A", "s,B", random -> {
                    Journal journal = new Journal();
                    for (int i = 0; i < 1000; i++) {
                        double chance = i < 500 ? 0.3 : 0.7;
                        boolean second = random.nextDouble() < chance;
                        journal.episode()
                                .step(
                                        "s",
                                        second ? "B" : "A",
                                        coin(random, second ? 1 - chance : 0.5),
                                        Journal.END,
                                        second ? chance : 1 - chance);
                    }
                    return journal.timedLog();
                }));
    }

    public static List<KnownGain> traps() {
        return Trap.all().stream()
                .flatMap(trap -> Stream.of(Check.PAIRED, Check.FLOW)
                        .filter(check -> trap.markov() || !check.assumesMarkov())
                        .map(check -> new KnownGain(
                                trap.name(),
                                check,
                                trap.gain(),
                                (seed, risk) -> Ask.about(trap.tempting(), false)
                                        .check(check)
                                        .logging(false, trap.adapted())
                                        .confidence(1 - risk)
                                        .on(
                                                trap.logs().apply(new Random(new SplittableRandom(seed).nextLong())),
                                                trap.baseline(),
                                                trap.declared()))))
                .toList();
    }

    /** The others contradict a premise of both checks. */
    public static List<KnownGain> everyday() {
        return List.of(
                exported("a daily cycle", Check.PAIRED, -0.01, EverydayLogs::dailyCycle),
                exported("a daily cycle", Check.FLOW, -0.01, EverydayLogs::dailyCycle),
                exported("the time of day in the state", Check.FLOW, -0.01, EverydayLogs::daypartInState),
                exported("a ramp-up", Check.PAIRED, -0.04, EverydayLogs::rampUp),
                exported("a hidden context", Check.PAIRED, -0.02, EverydayLogs::hiddenContext));
    }

    /** The logs on which the bound lies above the true gain. */
    public long misses(int logs, double risk) {
        return LongStream.range(0, logs)
                .parallel()
                .filter(seed -> certify.apply(seed, risk).bounds().improvement() > gain + 1e-12)
                .count();
    }

    @Override
    public String toString() {
        return check + ", " + name;
    }

    private static KnownGain of(Decisions world, Check check) {
        Policy baseline = world.baseline();
        Policy candidate = world.candidate();
        return new KnownGain(
                world.name(),
                check,
                world.gain(),
                (seed, risk) -> Ask.about(candidate, false)
                        .check(check)
                        .confidence(1 - risk)
                        .on(world.draw(seed, check == Check.PAIRED), baseline, world.declared()));
    }

    private static KnownGain of(
            String name, World world, Policy candidate, Check check, int episodes, boolean hideLast) {
        return new KnownGain(
                name,
                check,
                world.improvement(candidate),
                (seed, risk) -> Ask.about(candidate, false)
                        .check(check)
                        .confidence(1 - risk)
                        .on(
                                world.journal(episodes, new SplittableRandom(seed), hideLast)
                                        .log(),
                                world));
    }

    private static KnownGain arms(
            String name,
            double gain,
            Double least,
            String baseline,
            String candidate,
            Function<SplittableRandom, Log> logs) {
        Policy before = Tables.policy(baseline);
        Policy after = Tables.policy(candidate);
        return new KnownGain(
                name,
                Check.PAIRED,
                gain,
                (seed, risk) -> Ask.about(after, false)
                        .check(Check.PAIRED)
                        .logger(null, least)
                        .confidence(1 - risk)
                        .on(logs.apply(new SplittableRandom(seed)), before, Export.ONE_STEP));
    }

    private static KnownGain exported(String name, Check check, double gain, Function<EverydayLogs, Export> draw) {
        return new KnownGain(name, check, gain, (seed, risk) -> {
            Export export = draw.apply(new EverydayLogs(seed, 0));
            return export.uploaded().apply(export.aboutCandidate().check(check).confidence(1 - risk));
        });
    }

    /** A fifth of the users hardly ever get B, which pays them nothing. So the log's largest weight is 2. */
    private static Log seldomOffered(SplittableRandom random) {
        Journal journal = new Journal();
        for (int i = 0; i < 2000; i++) {
            boolean wary = random.nextDouble() < 0.2;
            double chance = wary ? 1e-4 : 0.5;
            boolean second = random.nextDouble() < chance;
            journal.episode()
                    .step(
                            "s",
                            second ? "B" : "A",
                            coin(random, !second ? 0.5 : wary ? 0 : USUAL),
                            Journal.END,
                            second ? chance : 1 - chance);
        }
        return journal.log();
    }

    private static String each(String action) {
        return IntStream.range(0, 100).mapToObj(x -> "s" + x + "," + action).collect(joining("\n"));
    }

    private static double coin(SplittableRandom random, double chance) {
        return random.nextDouble() < chance ? 1 : 0;
    }
}
