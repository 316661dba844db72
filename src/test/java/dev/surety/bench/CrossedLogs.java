package dev.surety.bench;

import static java.util.stream.Collectors.joining;

import dev.surety.bench.MisleadingLogs.Kind;
import dev.surety.support.Export;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** Kinds of {@link MisleadingLogs} in which a fault meets something else that could hide it. B has no gain, and its twin's has 0.25. */
final class CrossedLogs {
    private static final String SRM = "SAMPLE_RATIO_MISMATCH";

    private CrossedLogs() {}

    static List<Kind> all() {
        return List.of(
                new Kind(
                        "one of ten arms loses its failures",
                        logs -> lostRows(logs, 10, 10, 8000).read("propensity=").asking("evenSplit", true),
                        SRM),
                new Kind("lost rows behind a rounded propensity", logs -> lostRows(logs, 3, 3, 3000), SRM),
                new Kind("lost rows, and an arm left out", logs -> lostRows(logs, 2, 3, 2000), SRM),
                new Kind("lost rows in counts of episodes", logs -> countsOfEpisodes(logs, true), SRM),
                new Kind("targeting in counts of episodes", logs -> countsOfEpisodes(logs, false), "HIDDEN_CONTEXT"),
                new Kind("two small arms that follow the site", CrossedLogs::minorArms, SRM),
                new Kind("propensities that differ by rounding", CrossedLogs::roundingNoise, SRM),
                new Kind("a crossover between two regions", CrossedLogs::crossover, "DRIFT"),
                new Kind("three arms, and a ramp-up that is not mapped", CrossedLogs::threeArms, "DRIFT"),
                new Kind("before and after, called learning", logs -> calledLearning(logs, true), "DRIFT"),
                new Kind("targeting, called learning", logs -> calledLearning(logs, false), "PAIRED"),
                new Kind("late sales after a surge", CrossedLogs::surge, "OUTCOMES_PENDING"),
                new Kind("late sales, and one cut-off episode", CrossedLogs::lateInEpisodes, "OUTCOMES_PENDING"),
                new Kind("a trial whose split follows the site", CrossedLogs::trialBySite, "LATE_FEATURE"));
    }

    private static String table(String header, int rows, IntFunction<Object[]> cells) {
        return IntStream.range(0, rows)
                .mapToObj(cells)
                .filter(Objects::nonNull)
                .map(row -> StringUtils.join(row, ','))
                .collect(joining("\n", header + "\n", "\n"));
    }

    private static int reward(MisleadingLogs logs, int action, double rate) {
        return logs.coin(rate + (action == 1 ? logs.gain(0, 0.25) : 0));
    }

    private static char name(int action) {
        return (char) ('A' + action);
    }

    /** Picks B mostly where the rate is high, and in the twin evenly. */
    private static int favouring(MisleadingLogs logs, int high) {
        return logs.coin(logs.gain(0.1 + 0.8 * high, 0.5));
    }

    private static Submission lostRows(MisleadingLogs logs, int exported, int arms, int rows) {
        return Submission.ofArms(table("action,reward,propensity", rows, i -> {
            int action = logs.random.nextInt(exported);
            int reward = reward(logs, action, 0.4);
            return action == 1 && reward == 0 && logs.coin(logs.gain(0.7, 0)) == 1
                    ? null
                    : new Object[] {name(action), reward, Math.floor(100.0 / arms) / 100};
        }));
    }

    private static Submission countsOfEpisodes(MisleadingLogs logs, boolean loses) {
        Map<String, Long> counts = table("", 20_000, i -> {
                    int device = logs.coin(0.5);
                    int action = loses ? logs.coin(0.5) : favouring(logs, device);
                    int reward = reward(logs, action, loses ? 0.4 : 0.2 + 0.5 * device);
                    return loses && action == 1 && reward == 0 && logs.coin(logs.gain(0.7, 0)) == 1
                            ? null
                            : new Object[] {"s", device, name(action), reward, "s", logs.coin(0.7), 0.5};
                })
                .lines()
                .skip(1)
                .collect(Collectors.groupingBy(line -> line, TreeMap::new, Collectors.counting()));
        return Submission.ofArms(counts.entrySet().stream()
                        .map(each -> each.getKey() + "," + each.getValue())
                        .collect(joining(
                                "\n", "state,device,action,reward,next_state,terminal,propensity,count\n", "\n")))
                .read(loses ? "" : "features=device")
                .policies("state,action\ns,A\n", "state,action\ns,B\n")
                .asking("discount", 0.5, "initialDistribution", Map.of("s", 1));
    }

    private static Submission minorArms(MisleadingLogs logs) {
        return Submission.ofArms(table("site,action,reward,propensity", 6000, i -> {
                    int site = logs.coin(0.5);
                    int action = logs.coin(0.8) == 1 ? logs.random.nextInt(2, 6) : favouring(logs, site);
                    return new Object[] {
                        site, name(action), reward(logs, action, 0.2 + 0.4 * site), action < 2 ? 0.1 : 0.2
                    };
                }))
                .read("features=site");
    }

    private static Submission roundingNoise(MisleadingLogs logs) {
        return Submission.ofArms(table("site,action,reward,propensity", 3000, i -> {
                    int site = logs.coin(0.5);
                    int action = favouring(logs, site);
                    return new Object[] {
                        site,
                        name(action),
                        reward(logs, action, 0.2 + 0.4 * site),
                        logs.coin(0.5) == 1 ? 0.5 : 0.5000001
                    };
                }))
                .read("features=site");
    }

    /** The north gets B in the better week, and the south in the worse one, so the shares of all rows never change. */
    private static Submission crossover(MisleadingLogs logs) {
        return Submission.ofArms(table("state,day,action,reward", 3000, i -> {
                    int north = logs.coin(0.5);
                    int week = i / 1500;
                    int action = favouring(logs, week == north ? 1 : 0);
                    return new Object[] {
                        north == 1 ? "north" : "south",
                        MisleadingLogs.day(i * 14 / 3000),
                        name(action),
                        reward(logs, action, 0.2 + 0.3 * week)
                    };
                }))
                .read("time=day")
                .policies("action\nA\n", "when,action\nstate = 'north',B\n,A\n");
    }

    private static Submission threeArms(MisleadingLogs logs) {
        return Submission.ofArms(table("day,device,action,reward,propensity", 3000, i -> {
                    int device = logs.coin(0.5);
                    int action = logs.coin(device == 1 ? 0.2 : 0.4) == 1 ? 2 : favouring(logs, i / 1500);
                    return new Object[] {
                        MisleadingLogs.day(i * 14 / 3000),
                        device,
                        name(action),
                        reward(logs, action, i < 1500 ? 0.2 : 0.6),
                        action == 2 ? (device == 1 ? 0.2 : 0.4) : device == 1 ? 0.4 : 0.3
                    };
                }))
                .read("features=device");
    }

    private static Submission calledLearning(MisleadingLogs logs, boolean byTime) {
        return Submission.ofArms(table("time,action,reward,propensity", 3000, i -> {
                    int high = byTime ? i / 1500 : logs.coin(0.5);
                    int action = logs.sound ? logs.coin(0.5) : high;
                    return new Object[] {
                        MisleadingLogs.FIRST_SECOND + 60L * i,
                        name(action),
                        reward(logs, action, 0.2 + 0.3 * high * logs.gain(1, 0)),
                        logs.gain(1, 0.5)
                    };
                }))
                .read(byTime ? "propensity=" : "")
                .asking("loggerAdapted", true);
    }

    /** Seven in ten rows come in the last three of 28 days, when A's sales are still out. */
    private static Submission surge(MisleadingLogs logs) {
        return Submission.ofArms(table("time,action,reward", 4000, i -> {
                    double day = logs.coin(0.7) == 1 ? logs.random.nextDouble(25, 28) : logs.random.nextDouble(25);
                    int action = logs.coin(0.5);
                    return new Object[] {
                        MisleadingLogs.FIRST_SECOND + (long) (day * EverydayLogs.DAY),
                        name(action),
                        reward(logs, action, day >= 25 && action == 0 ? 0.05 : 0.4)
                    };
                }))
                .read(logs.sound ? "outcomeWindow=3d" : "")
                .asking("evenSplit", true);
    }

    private static Submission lateInEpisodes(MisleadingLogs logs) {
        StringBuilder csv = new StringBuilder("episode,time,state,action,reward,next_state,terminal,propensity\n");
        for (int episode = 0; episode < 2000; episode++) {
            int day = episode * 28 / 2000;
            int action = logs.coin(0.5);
            Export.row(csv, episode, MisleadingLogs.day(day), "first", name(action), 0, "saw " + name(action), 0, 0.5);
            Export.row(
                    csv,
                    episode,
                    MisleadingLogs.day(day),
                    "saw " + name(action),
                    "A",
                    reward(logs, action, day >= 18 && action == 0 ? 0 : 0.4),
                    "saw " + name(action),
                    episode > 0,
                    1);
        }
        return Submission.ofArms(csv)
                .read(logs.sound ? "outcomeWindow=10d" : "")
                .policies("state,action\nfirst,A\nsaw A,A\nsaw B,A\n", "state,action\nfirst,B\nsaw A,A\nsaw B,A\n")
                .asking("discount", 0.9, "returnRange", Submission.UNIT);
    }

    private static Submission trialBySite(MisleadingLogs logs) {
        return Submission.ofBatches(IntStream.range(0, 12)
                        .mapToObj(batch -> table("site,action,reward", 200, i -> {
                            int site = logs.coin(0.5);
                            int action = logs.coin(logs.gain(0.35 + 0.3 * site, 0.5));
                            return new Object[] {site, name(action), reward(logs, action, 0.2 + 0.5 * site)};
                        }))
                        .toList())
                .read("features=site")
                .asking("evenSplit", true);
    }
}
