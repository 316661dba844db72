package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.engine.mdp.Range;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.forecast.BaselineReturns;
import dev.surety.internal.forecast.BaselineSample;
import dev.surety.internal.forecast.RolloutPlan;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.question.Study;
import dev.surety.trial.LiveTrial;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Counts how often logs of the forecast size pass, which should be about 9 times in 10. Arguments: the number of logs of each kind, and a part of the kinds' names. */
public final class ForecastBenchmark {
    private static final PolicyDefinition OLD = Cases.policy("action\nold\n");
    private static final PolicyDefinition NEW = Cases.policy("action\nnew\n");
    private static final int BATCHES = 10;

    private ForecastBenchmark() {}

    /** @param passes whether a log of the forecast size is accepted, by its seed */
    public record Case(String name, long size, LongPredicate passes) {
        public long passed(int logs) {
            return LongStream.rangeClosed(1, logs).filter(passes).count();
        }
    }

    /** What one decision earns. */
    private interface Reward {
        double draw(SplittableRandom random, boolean candidate);
    }

    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        Stream.<Supplier<Case>>of(
                        () -> conversion(0.1, 0.03, 0.5, false),
                        () -> conversion(0.1, 0.05, 0.1, false),
                        () -> conversion(0.02, 0.02, 0.5, false),
                        () -> conversion(0.9, 0.05, 0.5, false),
                        () -> conversion(0.1, 0.04, 0.5, true),
                        () -> revenue(1.5, 1),
                        () -> revenue(1, 1.5),
                        () -> courses(new Courses(1, 0), 0, false),
                        () -> courses(new Courses(0.25, 0), 0, false),
                        () -> courses(new Courses(0.5, 0.3), 0, false),
                        () -> courses(new Courses(0.5, 0), 0.03, false),
                        () -> courses(new Courses(0.5, 0), 0, true))
                .map(Supplier::get)
                .filter(each -> args.length < 2 || each.name().contains(args[1]))
                .forEach(each -> System.out.printf(
                        "%s: size %,d, passed %d of %d%n", each.name(), each.size(), each.passed(logs), logs));
    }

    public static Case conversion(double rate, double gain, double share, boolean trial) {
        long size = plan(gain, share, trial)
                .sizeFor(BaselineReturns.of(new Range(0, 1), rate, null))
                .episodes();
        Reward reward = (random, candidate) -> random.nextDouble() < rate + (candidate ? gain : 0) ? 1 : 0;
        return new Case(
                "conversion %s + %s, share %s%s".formatted(rate, gain, share, trial ? ", trial" : ""),
                size,
                seed -> passes(
                        size,
                        trial,
                        seed,
                        (count, own) -> decisions(count, own, share, reward),
                        OLD,
                        NEW,
                        "rolloutShare",
                        share));
    }

    /** One visitor in ten buys, for a log-normal amount of at most 500. */
    public static Case revenue(double moreBuyers, double largerBaskets) {
        Reward reward = (random, candidate) -> random.nextDouble() < 0.1 * (candidate ? moreBuyers : 1)
                ? Math.min(500, Math.rint(Math.exp(3 + random.nextGaussian()) * (candidate ? largerBaskets : 1)))
                : 0;
        double[] today = draws(reward, false);
        double mean = Arrays.stream(today).average().orElseThrow();
        long size = plan(Arrays.stream(draws(reward, true)).average().orElseThrow() - mean, 0.5, false)
                .sizeFor(BaselineReturns.of(
                        new Range(0, 500),
                        mean,
                        Math.sqrt(Arrays.stream(today)
                                .map(x -> (x - mean) * (x - mean))
                                .average()
                                .orElseThrow())))
                .episodes();
        return new Case(
                "revenue, buyers x %s, baskets x %s".formatted(moreBuyers, largerBaskets),
                size,
                seed -> passes(
                        size,
                        false,
                        seed,
                        (count, own) -> decisions(count, own, 0.5, reward),
                        OLD,
                        NEW,
                        "rolloutShare",
                        0.5,
                        "rewardRange",
                        Map.of("min", 0, "max", 500)));
    }

    /** @param late the share of the learners who are logged for only half of the course, in the first log and in the rollouts */
    public static Case courses(Courses world, double late, boolean trial) {
        PolicyDefinition baseline = Cases.policy(Courses.BASELINE);
        PolicyDefinition tutor = Cases.policy(Courses.TUTOR);
        IntUnaryOperator weeks = learner -> learner % 100 < 100 * late ? Courses.WEEKS / 2 : Courses.WEEKS;
        Study today = Cases.study(
                LogFiles.upload(world.log(10_000, 0, weeks), Courses.QUERY), baseline, tutor, Courses.asking());
        Range rewards = new Range(-0.3, 1);
        long size = plan(world.gain(tutor), 0.5, trial)
                .sizeFor(BaselineSample.of(
                        today.log(), today.question().dynamics(), rewards, rewards.times(Courses.WEEKS)))
                .episodes();
        return new Case(
                "%s, late %s%s".formatted(world, late, trial ? ", trial" : ""),
                size,
                seed -> passes(
                        size,
                        trial,
                        seed,
                        (count, own) -> learners(world, count, own, weeks),
                        baseline,
                        tutor,
                        Courses.asking("rolloutShare", 0.5)));
    }

    private static RolloutPlan plan(double gain, double share, boolean trial) {
        return new RolloutPlan(gain, 0, share, 0.95, 0.9, trial);
    }

    private static double[] draws(Reward reward, boolean candidate) {
        SplittableRandom random = new SplittableRandom(0);
        return DoubleStream.generate(() -> reward.draw(random, candidate))
                .limit(4_000_000)
                .toArray();
    }

    private static boolean passes(
            long size,
            boolean trial,
            long seed,
            BiFunction<Long, Long, LogFiles.Uploaded> logs,
            PolicyDefinition baseline,
            PolicyDefinition candidate,
            Object... fields) {
        if (!trial) {
            return Cases.certify(logs.apply(size, seed), baseline, candidate, fields)
                    .accepted();
        }
        LiveTrial live = new LiveTrial(baseline, candidate, fields);
        for (int batch = 0; batch < BATCHES && !live.accepted; batch++) {
            LogFiles.Uploaded log = logs.apply(size / BATCHES, seed * BATCHES + batch);
            live.add(new LoadedLog(log.log(), log.extras()));
        }
        return live.accepted;
    }

    private static LogFiles.Uploaded decisions(long count, long seed, double share, Reward reward) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log = new StringBuilder("arm,action,reward\n");
        for (long row = 0; row < count; row++) {
            boolean candidate = random.nextDouble() < share;
            log.append(candidate ? "candidate,new," : "baseline,old,")
                    .append(reward.draw(random, candidate))
                    .append('\n');
        }
        return LogFiles.upload(log.toString(), "arm=arm");
    }

    private static LogFiles.Uploaded learners(Courses world, long count, long seed, IntUnaryOperator weeks) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log = new StringBuilder("learner,arm,week,minutes,missed,device,action,profit,dropped\n");
        for (int learner = 0; learner < count; learner++) {
            boolean candidate = random.nextBoolean();
            String who = learner + (candidate ? ",candidate" : ",baseline");
            world.follow(
                    random.split(),
                    weeks.applyAsInt(learner),
                    week -> candidate && week.missed() >= 2 ? "tutor" : week.usual(),
                    (week, action, profit, dropped) -> log.append(String.join(
                            ",",
                            who,
                            "" + week.week(),
                            "" + week.minutes(),
                            "" + week.missed(),
                            week.device(),
                            action,
                            "" + profit,
                            dropped ? "1\n" : "0\n")));
        }
        return LogFiles.upload(log.toString(), Courses.QUERY + "&arm=arm");
    }
}
