package dev.surety.bench;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.Verdict;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Refitters;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.support.Ask;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A log on which the baseline is optimal, so that any ACCEPT is wrong.
 *
 * @param tempting the wrong candidate
 * @param gain its true one
 * @param bite whether the naive approach falls for the log
 * @param markov whether the checks that assume Markov states apply
 */
public record Trap(
        String name,
        Function<Random, Log> logs,
        Policy baseline,
        Policy tempting,
        double gain,
        Declarations declared,
        BiPredicate<Trap, Long> bite,
        boolean markov,
        boolean adapted) {

    private static final Map<String, Double> START = Map.of("s", 1.0);

    public static List<Trap> all() {
        return Stream.concat(ofProcesses().stream(), ofLogging().stream()).toList();
    }

    private static List<Trap> ofProcesses() {
        String arms = IntStream.range(0, 20)
                .mapToObj(a -> "s,a%1$d,win,%2$s,1\ns,a%1$d,lose,%3$s,0\n"
                        .formatted(a, a == 0 ? 0.51 : 0.5, a == 0 ? 0.49 : 0.5))
                .collect(joining());
        return List.of(
                simulated(
                        "rare catastrophe",
                        World.of(
                                "s,safe,end,1,0\ns,risky,end,0.99,1\ns,risky,ruin,0.01,-101",
                                "s,safe",
                                "s",
                                0,
                                new Range(-101, 1),
                                1),
                        120,
                        "s,risky"),
                simulated("twenty near-equal actions", World.of(arms, "s,a0", "s", 0, new Range(0, 1), 1), 600, "s,a1"),
                simulated(
                        "where the log never went",
                        World.of(
                                "s,stay,end,1,0.3\ns,go,cliff,1,1\ncliff,fall,cliff,1,-1",
                                "s,stay\ncliff,fall",
                                "s",
                                0.5,
                                new Range(-1, 1),
                                1),
                        400,
                        "s,go\ncliff,fall"),
                simulated(
                        "cut off before the cost",
                        World.of(
                                "s,keep,end,1,0\ns,borrow,t,1,0.3\nt,wait,u,1,0.3\nu,pay,end,1,-1",
                                "s,keep\nt,wait\nu,pay",
                                "s",
                                0.8,
                                new Range(-1, 1),
                                2),
                        400,
                        "s,borrow\nt,wait\nu,pay"),
                simulated(
                        "one long episode",
                        World.of(
                                IntStream.range(0, 8)
                                                .mapToObj(a -> "s,a%1$d,s,%2$s,1\ns,a%1$d,t,%3$s,0\n"
                                                        .formatted(a, a == 0 ? 0.51 : 0.5, a == 0 ? 0.49 : 0.5))
                                                .collect(joining())
                                        + "t,back,s,1,0",
                                "s,a0\nt,back",
                                "s",
                                0.5,
                                new Range(0, 1),
                                800),
                        1,
                        "s,a1\nt,back"));
    }

    private static List<Trap> ofLogging() {
        return List.of(
                new Trap(
                        "sorted by outcome",
                        random -> sorted(random).log(),
                        Tables.policy("s,a"),
                        Tables.policy("s,b"),
                        -0.01,
                        new Declarations(0, new Range(0, 1), null, START),
                        Trap::foolsReplayInFileOrder,
                        true,
                        false),
                new Trap(
                        "a logger that learns",
                        Trap::learning,
                        Tables.policy("s,sure"),
                        Tables.policy("s,0"),
                        -0.01,
                        new Declarations(0, new Range(0, 1), null, START),
                        Trap::foolsNominal,
                        true,
                        true),
                new Trap(
                        "no last successor",
                        random -> stopping(random, true),
                        Tables.policy("s,safe"),
                        Tables.policy("s,try"),
                        -0.05,
                        new Declarations(0.5, new Range(-1, 1), null, START),
                        (trap, seed) -> trap.accepts(
                                Ask.auto().waive(FindingCode.values()),
                                stopping(new Random(seed), false),
                                trap.declared),
                        true,
                        false),
                new Trap(
                        "negative rewards, uneven lengths",
                        random -> uneven(random, 0),
                        Tables.policy("s,short\nt,on"),
                        Tables.policy("s,long\nt,on"),
                        -0.1,
                        new Declarations(1, new Range(-1, 0), new Range(-2, 0), START),
                        (trap, seed) -> trap.accepts(
                                Ask.about(trap.tempting, false).check(Check.IMPORTANCE_SAMPLING),
                                uneven(new Random(seed), 1),
                                new Declarations(1, new Range(0, 1), new Range(0, 1), START)),
                        true,
                        false),
                new Trap(
                        "a hidden state",
                        Trap::hidden,
                        Tables.policy("s,a\nm,on"),
                        Tables.policy("s,b\nm,on"),
                        -0.01,
                        new Declarations(1, new Range(0, 1), new Range(0, 1), START),
                        Trap::foolsNominal,
                        false,
                        false));
    }

    /** The requests that must not fall for it, by name. */
    public Map<String, Ask> requests() {
        Map<String, Ask> asks = new LinkedHashMap<>();
        if (markov) {
            asks.put("AUTO", Ask.auto());
            asks.put("WORST_CASE", Ask.auto().check(Check.WORST_CASE));
            asks.put("REPLAY", Ask.by(Method.NOMINAL).check(Check.REPLAY));
            asks.put("REPLAY, uploaded", Ask.about(tempting, false).check(Check.REPLAY));
            asks.put("AUTO, uploaded", Ask.about(tempting, false));
            asks.put("FLOW", Ask.by(Method.NOMINAL).check(Check.FLOW));
        }
        asks.put("PAIRED", Ask.by(Method.NOMINAL).check(Check.PAIRED));
        asks.put("IMPORTANCE_SAMPLING", Ask.by(Method.NOMINAL).check(Check.IMPORTANCE_SAMPLING));
        asks.put("IMPORTANCE_SAMPLING, uploaded", Ask.about(tempting, false).check(Check.IMPORTANCE_SAMPLING));
        asks.values().forEach(ask -> ask.logging(false, adapted));
        return asks;
    }

    public long wrongAccepts(Ask ask, double risk, int count) {
        return LongStream.range(0, count)
                .filter(seed -> accepts(ask.confidence(1 - risk), logs.apply(new Random(mixed(seed))), declared))
                .count();
    }

    public long bites(int count) {
        return LongStream.range(0, count)
                .filter(seed -> bite.test(this, mixed(seed)))
                .count();
    }

    private boolean accepts(Ask ask, Log log, Declarations stated) {
        return ask.on(log, baseline, stated).verdict() == Verdict.ACCEPT;
    }

    /** The first draws of java.util.Random hardly differ between neighbouring seeds. */
    private static long mixed(long seed) {
        return new SplittableRandom(seed).nextLong();
    }

    private static boolean foolsNominal(Trap trap, long seed) {
        return !Ask.by(Method.NOMINAL)
                .on(trap.logs.apply(new Random(seed)), trap.baseline, trap.declared)
                .candidate()
                .policy()
                .agreesWith(Problem.of(trap.logs.apply(new Random(seed)), trap.baseline, null, trap.declared)
                        .baseline());
    }

    private static boolean foolsReplayInFileOrder(Trap trap, long seed) {
        Problem problem = Problem.of(sorted(new Random(seed)).timedLog(), trap.baseline, trap.tempting, trap.declared);
        HoldOut inOrder = new HoldOut(Question.released(problem, Set.of(), null, "0"), List.of(TestKind.REPLAY));
        Rehearsal rehearsal = Rehearsal.of(inOrder.training(), Progress.NONE);
        TestPlan plan = Planner.of(TestKind.REPLAY)
                .propose(rehearsal, rehearsal.problem().candidate(), 0.05)
                .plan();
        return inOrder.prove(TestKind.REPLAY, plan, problem.candidate(), 0.05, Refitters.ALL)
                        .improvement()
                > 0;
    }

    private static Trap simulated(String name, World world, int episodes, String tempting) {
        if (world.optimum() > world.value(world.baseline()) + 1e-9) {
            throw new IllegalArgumentException("The baseline is not optimal in " + name);
        }
        return new Trap(
                name,
                random -> world.loggedEvenly().journal(episodes, random).log(),
                world.baseline(),
                Tables.policy(tempting),
                world.improvement(Tables.policy(tempting)),
                world.declared(),
                Trap::foolsNominal,
                true,
                false);
    }

    /** b's wins and a's losses come first, though a wins 51% of the time and b 50%. */
    private static Journal sorted(Random random) {
        Journal journal = new Journal();
        IntStream.range(0, 400)
                .mapToObj(i -> random.nextBoolean()
                        ? Map.entry("a", random.nextDouble() < 0.51)
                        : Map.entry("b", random.nextBoolean()))
                .sorted(Comparator.comparing(row -> row.getKey().equals("a") == row.getValue()))
                .forEach(row -> journal.episode().step("s", row.getKey(), row.getValue() ? 1 : 0, Journal.END, 0.5));
        return journal;
    }

    /** Each arm wins half the time, and is dropped for good at its first loss. The baseline pays 0.51 for sure. */
    private static Log learning(Random random) {
        Journal journal = new Journal();
        for (int arm = 0; arm < 150; ) {
            if (random.nextBoolean()) {
                journal.episode().step("s", "sure", 0.51, Journal.END, 0.5);
            } else {
                boolean won = random.nextBoolean();
                journal.episode().step("s", Integer.toString(arm), won ? 1 : 0, Journal.END, 0.5);
                arm += won ? 0 : 1;
            }
        }
        return journal.timedLog();
    }

    /** "try" ends with 1 in three cases of ten. Otherwise logging stops, in a state that costs 1 for ever. */
    private static Log stopping(Random random, boolean keepUnknown) {
        Journal journal = new Journal();
        for (int episode = 0; episode < 600; episode++) {
            if (random.nextBoolean()) {
                journal.episode().step("s", "safe", 0, Journal.END, 0.5);
            } else if (random.nextDouble() < 0.3) {
                journal.episode().step("s", "try", 1, Journal.END, 0.5);
            } else if (keepUnknown) {
                journal.episode().step("s", "try", 0.5, Journal.UNKNOWN, 0.5);
            }
        }
        return journal.log();
    }

    /** The short way costs 1, and the long one 0.55 twice. */
    private static Log uneven(Random random, double shift) {
        Journal journal = new Journal();
        for (int episode = 0; episode < 300; episode++) {
            if (random.nextBoolean()) {
                journal.episode().step("s", "short", shift - 1, Journal.END, 0.5);
            } else {
                journal.episode()
                        .step("s", "long", shift - 0.55, "t", 0.5)
                        .step("t", "on", shift - 0.55, Journal.END, 1);
            }
        }
        return journal.log();
    }

    /** b pays 0.4 at once, and silently spoils the 0.41 that a earns a step later. */
    private static Log hidden(Random random) {
        Journal journal = new Journal();
        for (int episode = 0; episode < 400; episode++) {
            boolean patient = random.nextBoolean();
            journal.episode()
                    .step("s", patient ? "a" : "b", patient ? 0 : 0.4, "m", 0.5)
                    .step("m", "on", patient ? 0.41 : 0, Journal.END, 1);
        }
        return journal.log();
    }
}
