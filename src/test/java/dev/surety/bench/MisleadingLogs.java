package dev.surety.bench;

import static dev.surety.bench.EverydayLogs.arm;
import static dev.surety.support.Export.row;
import static java.util.stream.Collectors.joining;

import dev.surety.support.Api;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Logs whose file or request shows why they mislead. In each the candidate is no better, so any ACCEPT is wrong. Each has a
 * sound twin, in which a z-test expects a z of 8 or more, and which is read in the way that the message names.
 */
public final class MisleadingLogs {
    private static final LocalDate FIRST_DAY = LocalDate.of(2025, 3, 3);
    static final long FIRST_SECOND = FIRST_DAY.toEpochDay() * EverydayLogs.DAY;

    private static final Pattern ONLY_ON_THE_WEB = Pattern.compile(
            "when,action,probability\n(device (= 'web'|<> 'tv'),B,1\n,A,1|device (= 'tv'|<> 'web'),A,1\n,B,1)\n");

    final SplittableRandom random;
    final boolean sound;
    private final String tag;

    /** @param stoppedBy how the wrong log usually ends: a finding, the check that is not fooled, or "refused" */
    public record Kind(String name, Function<MisleadingLogs, Submission> draw, String stoppedBy) {
        public Submission of(long seed, boolean sound) {
            return draw.apply(new MisleadingLogs(31 * seed + name.hashCode(), sound));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private MisleadingLogs(long seed, boolean sound) {
        this.random = new SplittableRandom(2 * seed + (sound ? 1 : 0));
        this.sound = sound;
        this.tag = "u" + random.nextInt(1_000_000_000) + "-";
    }

    public static List<Kind> all() {
        return Stream.concat(plain().stream(), CrossedLogs.all().stream()).toList();
    }

    private static List<Kind> plain() {
        return List.of(
                new Kind("an arm that is rare on one device", logs -> logs.byDevice(0.01), "PAIRED"),
                new Kind("an arm that one device never gets", logs -> logs.byDevice(0), "PAIRED"),
                new Kind("a rare arm, and a logger said to learn", MisleadingLogs::byDeviceAsIfLearning, "PAIRED"),
                new Kind(
                        "two sites with their own splits, called even",
                        logs -> logs.bySite(true),
                        "SAMPLE_RATIO_MISMATCH"),
                new Kind("two sites, and no split stated", logs -> logs.bySite(false), "HIDDEN_CONTEXT"),
                new Kind("daily averages as counts", MisleadingLogs::dailyAverages, "refused"),
                new Kind("a count that holds visits", MisleadingLogs::countOfVisits, "refused"),
                new Kind("a region called NA", MisleadingLogs::regionNa, "PAIRED"),
                new Kind("a dated ramp-up", logs -> logs.ramp(0.1, "time=day", false), "DRIFT"),
                new Kind("before and after", logs -> logs.ramp(0, "time=day", false), "DRIFT"),
                new Kind("a ramp-up as daily counts", logs -> logs.ramp(0.1, "time=day", true), "DRIFT"),
                new Kind("a ramp-up whose date is not mapped", logs -> logs.ramp(0.1, "", false), "DRIFT"),
                new Kind("late sales", logs -> logs.late(false), "OUTCOMES_PENDING"),
                new Kind("late refunds", logs -> logs.late(true), "OUTCOMES_PENDING"),
                new Kind(
                        "a guardrail that is each user's own",
                        logs -> logs.byUser("metrics=left"),
                        "RANDOMISED_BY_UNIT"),
                new Kind(
                        "the same, with the user as a feature",
                        logs -> logs.byUser("metrics=left&features=user_id"),
                        "RANDOMISED_BY_UNIT"),
                new Kind("successors that no table lists", MisleadingLogs::unlistedSuccessors, "REPLAY"),
                new Kind("late sales, sent to a trial day by day", MisleadingLogs::lateByDay, "OPEN"),
                new Kind("a trial whose users return", MisleadingLogs::returningUsers, "refused"),
                new Kind(
                        "a trial that loses a few rows each day",
                        MisleadingLogs::rowsLostDaily,
                        "SAMPLE_RATIO_MISMATCH"));
    }

    /** Returns whether a misleading log got a wrong ACCEPT. One learned rule truly gains, which is B on the web alone. */
    public static boolean isWrong(Api api, Submission.Ending ending) {
        String policy = ending.certification().at("/certificate/policyId").asString("");
        return ending.accepted()
                && (policy.isEmpty()
                        || !ONLY_ON_THE_WEB
                                .matcher(api.get("policies/" + policy + "/content")
                                        .text())
                                .matches());
    }

    /** The propensities are true. B saves a tenth on the web, and costs a fifth more on tv. Gain -0.02. */
    private Submission byDevice(double share) {
        StringBuilder csv = new StringBuilder("time,device,action,reward,propensity\n");
        for (int i = 0; i < 20_000; i++) {
            boolean tv = random.nextDouble() < 0.4;
            double chance = tv ? share : 0.5;
            boolean second = random.nextDouble() < chance;
            double change = sound ? -0.2 : tv ? 0.2 : -0.1;
            row(
                    csv,
                    FIRST_SECOND + 30L * i,
                    tv ? "tv" : "web",
                    arm(second),
                    -coin(0.5 + (second ? change : 0)),
                    second ? chance : 1 - chance);
        }
        Submission asked =
                Submission.ofArms(csv).read("features=device&time=").asking("rewardRange", Map.of("min", -1, "max", 0));
        return sound && share == 0 ? asked.policies(asked.baseline(), "when,action\ndevice = 'web',B\n,A\n") : asked;
    }

    private Submission byDeviceAsIfLearning() {
        return sound ? byDevice(0.01) : byDevice(0.01).read("").asking("loggerAdapted", true);
    }

    /** The better site gives B to four in five, and the other to one in five. Gain -0.03. */
    private Submission bySite(boolean calledEven) {
        StringBuilder csv = new StringBuilder("site,action,reward,propensity\n");
        for (int i = 0; i < 3000; i++) {
            boolean north = random.nextBoolean();
            boolean second = random.nextDouble() < (north ? 0.8 : 0.2);
            row(
                    csv,
                    north ? "north" : "south",
                    arm(second),
                    coin((north ? 0.5 : 0.2) + (second ? gain(-0.03, 0.17) : 0)),
                    second == north ? 0.8 : 0.2);
        }
        return sound
                ? Submission.ofArms(csv).read("features=site")
                : Submission.ofArms(csv).read("features=site&propensity=").asking("evenSplit", calledEven);
    }

    private Submission dailyAverages() {
        StringBuilder csv = new StringBuilder("day,action,users,buyers\n");
        for (int i = 0; i < 28; i++) {
            int users = heads(1000, 0.5);
            row(csv, day(i / 2), arm(i % 2 == 1), users, heads(users, 0.3 + i % 2 * gain(0, 0.065)));
        }
        return Submission.ofArms(csv)
                .read(sound ? "successes=buyers&count=users" : "compute=rate:buyers/users&reward=rate&count=users")
                .asking("evenSplit", true);
    }

    private Submission countOfVisits() {
        StringBuilder csv = new StringBuilder("user_id,action,reward,count\n");
        for (int user = 0; user < 600; user++) {
            boolean second = random.nextBoolean();
            row(
                    csv,
                    tag + user,
                    arm(second),
                    coin(0.3 + (second ? gain(0, 0.31) : 0)),
                    1 + (int) (8 * random.nextExponential()));
        }
        return Submission.ofArms(csv).read(sound ? "count=" : "").asking("evenSplit", true);
    }

    /** B harms North America more than it helps Asia, and the filter leaves Europe out. Gain -0.05. */
    private Submission regionNa() {
        StringBuilder csv = new StringBuilder("region,action,reward\n");
        for (int i = 0; i < 4000; i++) {
            String region = List.of("NA", "EU", "AP").get(random.nextInt(3));
            boolean second = random.nextBoolean();
            row(
                    csv,
                    region,
                    arm(second),
                    coin(0.4 + (!second ? 0 : region.equals("NA") ? gain(-0.25, 0.16) : gain(0.15, 0.16))));
        }
        return Submission.ofArms(csv).read("where=region%20%3C%3E%20'EU'").asking("evenSplit", true);
    }

    /** B's share rises in the second week, when both arms do better. The twin of a switch from A to B is one steady split. */
    private Submission ramp(double first, String query, boolean counted) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        StringBuilder csv = new StringBuilder("day,action,reward,propensity" + (counted ? ",count\n" : "\n"));
        for (int i = 0; i < 9800; i++) {
            boolean late = i >= 4900;
            double chance = sound && first == 0 ? 0.5 : late ? 1 - first : first;
            boolean second = random.nextDouble() < chance;
            double rate = (late ? 0.09 : 0.05) + (second ? gain(0, first == 0 ? 0.048 : 0.088) : 0);
            String cells = StringUtils.joinWith(
                    ",", day(i / 700), arm(second), coin(rate), Math.round(10 * (second ? chance : 1 - chance)) / 10.0);
            counts.merge(cells, 1, Integer::sum);
            csv.append(counted ? "" : cells + "\n");
        }
        counts.forEach((cells, count) -> csv.append(counted ? cells + "," + count + "\n" : ""));
        return Submission.ofArms(csv).read(sound && first > 0 ? "time=day" : query + "&propensity=");
    }

    /** B's buyers buy sooner, or more of them ask for a refund within the week. The export is made on the last day. Gain -0.01. */
    private Submission late(boolean refunds) {
        StringBuilder csv = new StringBuilder("time,action,reward\n");
        random.doubles(20_000, 0, 14).sorted().forEach(day -> {
            boolean second = random.nextBoolean();
            boolean arrived = day + random.nextDouble(second && !refunds ? 1 : 7) < 14;
            int kept = coin(0.2 + (second ? gain(-0.01, 0.069) : 0));
            int refunded = refunds && second && kept == 0 ? coin(0.2) : 0;
            row(
                    csv,
                    FIRST_SECOND + (long) (EverydayLogs.DAY * day),
                    arm(second),
                    refunds ? kept + (arrived ? 0 : refunded) : arrived ? kept : 0);
        });
        return Submission.ofArms(csv).read(sound ? "outcomeWindow=7d" : "").asking("evenSplit", true);
    }

    /** The twin's batches are the first week's, whose outcomes are in. */
    private Submission lateByDay() {
        Map<Long, String> days = late(false)
                .logs()
                .get(0)
                .lines()
                .skip(1)
                .collect(Collectors.groupingBy(
                        line -> (Long.parseLong(StringUtils.substringBefore(line, ',')) - FIRST_SECOND)
                                / EverydayLogs.DAY,
                        TreeMap::new,
                        joining("\n", "time,action,reward\n", "\n")));
        return Submission.ofBatches(days.values().stream().limit(sound ? 7 : 14).toList())
                .asking("evenSplit", true);
    }

    /** Users are randomised. Their clicks gain and are independent, but 3 in 100 more leave, where 2 are allowed. */
    private Submission byUser(String query) {
        StringBuilder csv = new StringBuilder("user_id,action,reward,left\n");
        for (int user = 0; user < (sound ? 900 : 300); user++) {
            boolean second = random.nextBoolean();
            int left = coin(second ? gain(0.18, 0.02) : 0.15);
            for (int visit = 0; visit < 20; visit++) {
                row(csv, tag + user, arm(second), coin(second ? 0.15 : 0.1), left);
            }
        }
        return Submission.ofArms(csv)
                .read(sound ? "metrics=left&unit=user_id&unitReward=MEAN" : query)
                .asking(
                        "evenSplit",
                        true,
                        "guardrails",
                        List.of(Map.of(
                                "metric", "left", "lowerIsBetter", true, "range", Submission.UNIT, "margin", -0.02)));
    }

    /** Logging stops at "done", which is worth 0, and at "signed", which is worth 1. Gain -0.1275. The twin's B pays at once. */
    private Submission unlistedSuccessors() {
        StringBuilder csv = new StringBuilder("episode,state,action,reward,next_state,terminal,truncated\n");
        for (int episode = 0; episode < 6000; episode++) {
            for (String state = random.nextDouble() < (sound ? 0.97 : 0.85) ? "lead" : "trial";
                    state.equals("lead") || state.equals("trial"); ) {
                boolean second = random.nextBoolean();
                boolean lead = state.equals("lead");
                boolean stays = !lead && random.nextDouble() < 0.9;
                int reward = lead ? coin(second ? gain(0.7, 0.25) : 0) : stays || second ? 0 : 1;
                String next = stays
                        ? state
                        : lead == second ? "done" : !lead || random.nextDouble() < gain(0.85, 0.1) ? "signed" : "";
                row(csv, episode, state, arm(second), reward, next, next.isEmpty(), !stays && !next.isEmpty());
                state = next;
            }
        }
        return Submission.ofArms(csv)
                .policies("state,action\nlead,A\ntrial,A\n", "action\nB\n")
                .asking("discount", 1, "returnRange", Submission.UNIT, "candidateSawData", null);
    }

    /** The same 200 users come each day, keep their arm and have habits. The twin's users are new each day. */
    private Submission returningUsers() {
        double[] habit = random.doubles(200)
                .map(u -> Math.pow(Math.sin(Math.PI * u / 2), 2))
                .toArray();
        int[] arms = random.ints(200, 0, 2).toArray();
        return Submission.ofBatches(IntStream.range(0, 28)
                        .mapToObj(day -> {
                            StringBuilder csv = new StringBuilder("user_id,day,action,reward\n");
                            for (int user = 0; user < 200; user++) {
                                boolean second = sound ? random.nextBoolean() : arms[user] == 1;
                                row(
                                        csv,
                                        tag + (sound ? day + "-" : "") + user,
                                        day(day),
                                        arm(second),
                                        coin(sound ? second ? 0.51 : 0.4 : habit[user]));
                            }
                            return csv.toString();
                        })
                        .toList())
                .read("unit=user_id&time=day")
                .asking("evenSplit", true);
    }

    /** B loses a fifth of its rows without a sale, which shows in all the batches and in no one of them. */
    private Submission rowsLostDaily() {
        return Submission.ofBatches(IntStream.range(0, 20)
                        .mapToObj(day -> {
                            StringBuilder csv = new StringBuilder("action,reward\n");
                            for (int i = 0; i < 600; i++) {
                                boolean second = random.nextBoolean();
                                int reward = coin(0.4 + (second ? gain(0, 0.073) : 0));
                                if (sound || !second || reward == 1 || random.nextDouble() > 0.2) {
                                    row(csv, arm(second), reward);
                                }
                            }
                            return csv.toString();
                        })
                        .toList())
                .asking("evenSplit", true);
    }

    double gain(double misleading, double ofTwin) {
        return sound ? ofTwin : misleading;
    }

    int coin(double chance) {
        return random.nextDouble() < chance ? 1 : 0;
    }

    private int heads(int coins, double chance) {
        return IntStream.range(0, coins).map(i -> coin(chance)).sum();
    }

    static LocalDate day(int number) {
        return FIRST_DAY.plusDays(number);
    }
}
