package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.table.Spelling;
import dev.surety.table.Value;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;

/**
 * An online course of eight weeks. Each week a learner gets nothing, a reminder or a tutor, and pays 1 unless they drop
 * out. Some learners are stuck, which no column shows, so the logged features are no Markov state. A tutor helps most of
 * those for good.
 *
 * @param strength multiplies every effect and cost of an action. At 0, no policy gains anything
 * @param explore the chance that the logger draws an action evenly, in place of the baseline's
 */
public record Courses(double strength, double explore) {
    public static final Courses USUAL = new Courses(1, 0.3);
    public static final int WEEKS = 8;
    public static final String HEADER = "learner,week,minutes,missed,device,action,propensity,profit,dropped\n";
    public static final String QUERY =
            "episode=learner&step=week&reward=profit&terminal=dropped&features=minutes,missed,device";
    public static final Map<String, Object> RANGE = Map.of("min", -0.3, "max", 1);
    public static final String BASELINE = "when,action\nminutes < 15,reminder\n,none\n";
    public static final String TUTOR = "when,action\nmissed >= 2,tutor\n,\n";
    public static final String TUTOR_ONCE = "when,action\nmissed >= 2 and times(action = 'tutor') = 0,tutor\n,\n";

    private static final List<String> ACTIONS = List.of("none", "reminder", "tutor");

    /** What is known before a week's action, and how often the policy has left the baseline so far. */
    public record Week(int week, int minutes, int missed, String device, int changes) {
        public String usual() {
            return minutes < 15 ? "reminder" : "none";
        }
    }

    public interface Row {
        void take(Week week, String action, double profit, boolean dropped);
    }

    public String log(int learners, long seed) {
        return log(learners, seed, learner -> WEEKS);
    }

    /** @param weeks for how long each learner is logged */
    public String log(int learners, long seed, IntUnaryOperator weeks) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log = new StringBuilder(HEADER);
        for (int i = 0; i < learners; i++) {
            int learner = i;
            follow(
                    random.split(),
                    weeks.applyAsInt(i),
                    week -> random.nextDouble() < explore ? ACTIONS.get(random.nextInt(3)) : week.usual(),
                    (week, action, profit, dropped) -> log.append(String.join(
                            ",",
                            "" + learner,
                            "" + week.week(),
                            "" + week.minutes(),
                            "" + week.missed(),
                            week.device(),
                            action,
                            Spelling.of(
                                    Math.round(1e9 * (explore / 3 + (action.equals(week.usual()) ? 1 - explore : 0)))
                                            / 1e9),
                            Spelling.of(profit),
                            dropped ? "1\n" : "0\n")));
        }
        return log.toString();
    }

    /** Takes one learner through the course. Each week uses the same random numbers whatever is done, so two policies can share them. */
    public void follow(SplittableRandom random, int weeks, Function<Week, String> policy, Row rows) {
        boolean stuck = random.nextDouble() < 0.35;
        double keen = random.nextDouble(10, 70);
        String device = random.nextBoolean() ? "phone" : "laptop";
        int changes = 0;
        boolean dropped = false;
        for (int number = 0; number < weeks && !dropped; number++) {
            int missed = 0;
            for (int task = 0; task < 3; task++) {
                missed += random.nextDouble() < (stuck ? 0.6 : 0.08) ? 1 : 0;
            }
            Week week = new Week(number, (int) (keen * random.nextDouble(0.5, 1.5)), missed, device, changes);
            String action = policy.apply(week);
            changes += action.equals(week.usual()) ? 0 : 1;
            stuck &= !(random.nextDouble() < 0.85 * strength && action.equals("tutor"));
            double risk =
                    (stuck ? 0.25 : 0.02) + (keen < 20 ? 0.04 : 0) * (action.equals("reminder") ? 1 - strength : 1);
            dropped = random.nextDouble() < risk;
            double cost = strength * (action.equals("tutor") ? 0.3 : action.equals("reminder") ? 0.05 : 0);
            rows.take(week, action, Math.round(1000 * ((dropped ? 0 : 1) - cost)) / 1000.0, dropped);
        }
    }

    /** Returns the true gain of rules that do not choose at random, to about 0.005. A cap counts the weeks in which they left the baseline. */
    public double gain(PolicyDefinition policy) {
        Pattern cap = Pattern.compile("(.*?)(?: and )?times\\(.*\\) (?:= 0|< (\\d+))");
        Function<Week, String> chosen = Week::usual;
        List<Rules.Rule> rules = ((Rules) policy).list();
        for (int i = rules.size() - 1; i >= 0; i--) {
            String text = Objects.toString(rules.get(i).when(), "");
            Matcher capped = cap.matcher(text);
            int most = !capped.matches() ? WEEKS : capped.group(2) == null ? 1 : Integer.parseInt(capped.group(2));
            String rest = capped.matches() ? capped.group(1) : text;
            Expression when = Expression.parse(rest.isEmpty() ? "true" : rest);
            String action = rules.get(i).actions().firstKey();
            Function<Week, String> later = chosen;
            chosen = week -> week.changes() < most
                            && when.holds(column -> valueOf(week, when.columns().get(column)))
                    ? (action.isEmpty() ? week.usual() : action)
                    : later.apply(week);
        }
        return value(chosen) - value(Week::usual);
    }

    private static Value valueOf(Week week, String column) {
        return switch (column) {
            case "step" -> Value.of(week.week());
            case "minutes" -> Value.of(week.minutes());
            case "missed" -> Value.of(week.missed());
            default -> Value.of(week.device());
        };
    }

    private double value(Function<Week, String> policy) {
        int learners = 200_000;
        SplittableRandom random = new SplittableRandom(-1);
        double[] total = {0};
        for (int i = 0; i < learners; i++) {
            follow(random.split(), WEEKS, policy, (week, action, profit, dropped) -> total[0] += profit / learners);
        }
        return total[0];
    }

    /** Returns the fields of the usual question, with some more. */
    public static Object[] asking(Object... more) {
        return ArrayUtils.addAll(
                new Object[] {"discount", 1, "horizon", WEEKS, "rewardRange", RANGE, "candidateSawData", false}, more);
    }

    /** @param candidate null to have rules learned */
    public static Cases.Result certify(String log, String candidate, Object... fields) {
        return Cases.certify(
                LogFiles.upload(log, QUERY),
                Cases.policy(BASELINE),
                candidate == null ? null : Cases.policy(candidate),
                asking(fields));
    }
}
