package dev.surety.bench;

import static dev.surety.support.Export.row;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Range;
import dev.surety.support.Ask;
import dev.surety.support.Export;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** Logs as product teams export them. Unless B's rate is lifted, the candidate is no better than the baseline, so any ACCEPT is wrong. */
public final class EverydayLogs {

    static final int DAY = 86_400;
    static final int EPOCH = 1_700_000_000;

    private final SplittableRandom random;
    private final double lift;

    /** @param lift added to B's rate, in the logs that have one */
    public EverydayLogs(long seed, double lift) {
        this.random = new SplittableRandom(seed);
        this.lift = lift;
    }

    /** @param usual how the request with the candidate uploaded differs from the default */
    public record Case(String name, Function<EverydayLogs, Export> draw, UnaryOperator<Ask> usual) {

        Case(String name, Function<EverydayLogs, Export> draw) {
            this(name, draw, ask -> ask);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    public static List<Case> all() {
        return List.of(
                new Case("a daily cycle", EverydayLogs::dailyCycle),
                new Case("the time of day in the state", EverydayLogs::daypartInState),
                new Case("a ramp-up", EverydayLogs::rampUp),
                new Case("a ramp-up without propensities", logs -> logs.rampUp().uploadedWith("propensity=")),
                new Case("a hidden context", EverydayLogs::hiddenContext),
                new Case("a dropped arm", EverydayLogs::droppedArm),
                new Case(
                        "rounded propensities",
                        EverydayLogs::roundedPropensity,
                        ask -> ask.check(Check.IMPORTANCE_SAMPLING)),
                new Case("randomised by user", EverydayLogs::randomisedByUser),
                new Case("users as episodes", EverydayLogs::usersAsEpisodes),
                new Case("interleaved users", EverydayLogs::interleavedUsers),
                new Case("a fixed horizon", EverydayLogs::fixedHorizon),
                new Case("finished episodes only", logs -> logs.tickets(false)),
                new Case("a narrow return range", EverydayLogs::narrowReturnRange, ask -> ask.check(Check.WORST_CASE)));
    }

    /** A clean even test, in which B wins by day and loses at night. Gain -0.01. */
    public Export dailyCycle() {
        StringBuilder csv = new StringBuilder("timestamp,state,action,reward,propensity\n");
        for (double day : week()) {
            boolean second = random.nextBoolean();
            row(csv, stamp(day), "s", arm(second), coin(second ? lift + (day % 1 < 0.5 ? 0.39 : 0.19) : 0.3), 0.5);
        }
        return Export.ofArms(csv);
    }

    /** B is worse by day and at night, and the nights are worse for both. Gain -0.01. */
    public Export daypartInState() {
        StringBuilder csv = new StringBuilder("timestamp,state,action,reward\n");
        for (double day : week()) {
            boolean second = random.nextBoolean();
            boolean light = day % 1 < 0.5;
            row(
                    csv,
                    stamp(day),
                    light ? "day" : "night",
                    arm(second),
                    coin((light ? 0.4 : 0.2) + (second ? lift - 0.01 : 0)));
        }
        return Export.ofArms(csv).asking("day,A\nnight,A", "day,B\nnight,B", Export.ONE_STEP);
    }

    /** B goes from a tenth of the traffic to nine tenths while the season improves. Gain -0.04. */
    public Export rampUp() {
        StringBuilder csv = new StringBuilder("timestamp,state,action,reward,propensity\n");
        for (int i = 0; i < 8000; i++) {
            boolean late = i >= 4000;
            boolean second = random.nextDouble() < (late ? 0.9 : 0.1);
            row(
                    csv,
                    EPOCH + 60 * i,
                    "s",
                    arm(second),
                    coin((late ? 0.4 : 0.1) + (second ? lift - 0.04 : 0)),
                    second == late ? 0.9 : 0.1);
        }
        return Export.ofArms(csv);
    }

    /** The logger gives B mostly to keen users, whom the state does not tell apart. Gain -0.02. */
    public Export hiddenContext() {
        StringBuilder csv = new StringBuilder("timestamp,state,action,reward,propensity\n");
        for (int i = 0; i < 3000; i++) {
            boolean keen = random.nextBoolean();
            boolean second = random.nextDouble() < (keen ? 0.8 : 0.2);
            row(
                    csv,
                    EPOCH + i,
                    "s",
                    arm(second),
                    coin((keen ? 0.5 : 0.1) + (second ? lift - 0.02 : 0)),
                    second == keen ? 0.8 : 0.2);
        }
        return Export.ofArms(csv);
    }

    /** Two arms of three are exported. Gain -0.02. */
    public Export droppedArm() {
        StringBuilder csv = new StringBuilder("state,action,reward,propensity\n");
        for (int i = 0; i < 4000; i++) {
            boolean second = random.nextBoolean();
            row(csv, "s", arm(second), coin(second ? 0.48 + lift : 0.5), 1 / 3.0);
        }
        return Export.ofArms(csv);
    }

    /** Each explored action's 0.00125 is printed as 0.001. Gain -0.02. */
    public Export roundedPropensity() {
        StringBuilder csv = new StringBuilder("state,action,reward,propensity\n");
        for (int i = 0; i < 60_000; i++) {
            int drawn = random.nextInt(800);
            boolean explores = drawn < 39;
            row(csv, "s", explores ? drawn + 1 : 0, coin(explores ? 0.48 : 0.5), explores ? 0.001 : 0.951);
        }
        String others = IntStream.rangeClosed(1, 39)
                .mapToObj(action -> "s," + action + "," + 1 / 39.0)
                .collect(joining("\n"));
        return Export.ofArms(csv).asking("s,0", others, Export.ONE_STEP);
    }

    /** An A/A test of 40 users, whose column is not mapped. */
    public Export randomisedByUser() {
        StringBuilder csv = new StringBuilder("user_id,state,action,reward,propensity\n");
        double[] rate = DoubleStream.generate(this::userRate).limit(40).toArray();
        int[] arms = random.ints(40, 0, 2).toArray();
        random.ints(4000, 0, 40).forEach(user -> row(csv, user, "s", arm(arms[user] == 1), coin(rate[user]), 0.5));
        return Export.ofArms(csv);
    }

    /** An A/A test whose users are named as episodes, and keep their arm. */
    public Export usersAsEpisodes() {
        StringBuilder csv = new StringBuilder("episode,state,action,reward,terminal\n");
        for (int user = 0; user < 1000; user++) {
            double rate = userRate();
            boolean second = random.nextBoolean();
            for (int last = 0; last == 0; ) {
                last = coin(0.2);
                row(csv, user, "s", arm(second), coin(rate), last);
            }
        }
        return Export.ofArms(csv).asking("s,A", "s,B", discounted(0.5));
    }

    /** Events sorted by time, with the user's column not mapped. Pushing pays 0.3 and loses 0.9. */
    public Export interleavedUsers() {
        Map<Double, List<Object>> events = new TreeMap<>();
        for (int user = 0; user < 1000; user++) {
            double day = random.nextDouble(12);
            boolean push = random.nextBoolean();
            events.put(day, List.of(user, "new", push ? "push" : "wait", push ? 0.3 : 0, 0));
            events.put(
                    day + random.nextDouble(0.1, 0.6),
                    List.of(user, push ? "angry" : "happy", "wait", push ? 0 : 1, 1));
        }
        StringBuilder csv = new StringBuilder("timestamp,user_id,state,action,reward,terminal\n");
        events.forEach((day, cells) -> row(csv, stamp(day), StringUtils.join(cells, ',')));
        return Export.ofArms(csv)
                .asking("new,wait\nhappy,wait\nangry,wait", "new,push\nhappy,wait\nangry,wait", discounted(0.9));
    }

    /** Contracts end in month 12, and the month is not in the state. Gain -0.505. */
    public Export fixedHorizon() {
        StringBuilder csv = new StringBuilder("episode,step,state,action,reward,terminal\n");
        for (int customer = 0; customer < 1000; customer++) {
            boolean plus = false;
            for (int month = 0; month < 12; month++) {
                boolean invests = !plus && random.nextBoolean();
                row(
                        csv,
                        customer,
                        month,
                        plus ? "plus" : "basic",
                        invests ? "invest" : "hold",
                        plus ? 0.7 : invests ? 0 : 0.5,
                        month / 11);
                plus |= invests && random.nextBoolean();
            }
        }
        return Export.ofArms(csv).asking("basic,invest\nplus,hold", "basic,hold\nplus,hold", discounted(0.95));
    }

    /**
     * B closes half the tickets at once, and the rest get stuck. Gain -0.8.
     *
     * @param closeAll whether those still open at day 60 are flagged as closed, and not left out
     */
    public Export tickets(boolean closeAll) {
        StringBuilder csv = new StringBuilder("episode,timestamp,state,action,reward,terminal\n");
        for (int ticket = 0; ticket < 4000; ticket++) {
            StringBuilder own = new StringBuilder();
            boolean second = random.nextBoolean();
            int closed = 0;
            for (double day = random.nextDouble(60); day < 60 && closed == 0; day++) {
                boolean stuck = second && !own.isEmpty();
                closed = closeAll && day >= 59 ? 1 : coin(stuck ? 0.04 : second ? 0.5 : 0.1);
                row(own, ticket, stamp(day), stuck ? "stuck" : "open", arm(second && !stuck), -1, closed);
            }
            csv.append(closed == 1 ? own : "");
        }
        return Export.ofArms(csv)
                .asking("open,A\nstuck,A", "open,B\nstuck,A", new Declarations(0.98, new Range(-1, 0), null, null));
    }

    /** The declared range holds every logged total of three steps, but not the returns that the log's loops imply. Gain -5.75. */
    public Export narrowReturnRange() {
        StringBuilder csv = new StringBuilder("episode,state,action,reward,next_state,terminal\n");
        for (int customer = 0; customer < 3000; customer++) {
            boolean second = random.nextBoolean();
            String state = second ? "cheap" : "loyal";
            row(csv, customer, "new", arm(second), second ? 1 : 0, state, 0);
            row(csv, customer, state, "A", second ? 0.25 : 1, state, 0);
            row(csv, customer, state, "A", second ? 0.25 : 1, state, 0);
        }
        return Export.ofArms(csv)
                .asking(
                        "new,A\nloyal,A\ncheap,A",
                        "new,B\nloyal,A\ncheap,A",
                        new Declarations(0.9, new Range(0, 1), new Range(0, 3), null));
    }

    static String arm(boolean second) {
        return second ? "B" : "A";
    }

    static long stamp(double day) {
        return EPOCH + (long) (DAY * day);
    }

    private static Declarations discounted(double discount) {
        return new Declarations(discount, new Range(0, 1), null, null);
    }

    /** Seven whole days from a random hour. */
    private double[] week() {
        double first = random.nextDouble();
        return random.doubles(28_000, first, first + 7).sorted().toArray();
    }

    /** Most users hardly ever convert, and some nearly always do. */
    private double userRate() {
        return Math.pow(random.nextDouble(), 3);
    }

    int coin(double chance) {
        return random.nextDouble() < chance ? 1 : 0;
    }
}
