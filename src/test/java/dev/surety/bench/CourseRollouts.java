package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.table.Spelling;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.lang3.ArrayUtils;

/** Rollouts of {@link Courses#TUTOR}. On each kind but the first, the rules gain nothing or lose. */
public enum CourseRollouts {
    SOUND,
    NO_GAIN,
    /** Half of the learners began late, and those in the candidate's arm pay for their later weeks in advance. */
    LATE_STARTERS,
    /** The log ends after five weeks, and a tutor moves profit from the weeks after that to the week of the visit. */
    LATER_HARM,
    /** The rules do nothing, and a tenth of the candidate's arm gets a mentor, who keeps them from leaving. */
    STRAYS;

    public static final String QUERY = Courses.QUERY + "&arm=arm";

    public String log(int learners, long seed) {
        return log(learners, seed, learner -> 0.5);
    }

    /** @param share each learner's chance of getting the candidate */
    public String log(int learners, long seed, IntToDoubleFunction share) {
        SplittableRandom random = new SplittableRandom(seed);
        Courses world = new Courses(this == SOUND ? 1 : 0, 0);
        StringBuilder log = new StringBuilder("learner,week,minutes,missed,device,action,profit,dropped,arm,share\n");
        for (int i = 0; i < learners; i++) {
            String learner = "" + i;
            String chance = "" + share.applyAsDouble(i);
            boolean candidate = random.nextDouble() < share.applyAsDouble(i);
            boolean mentored = this == STRAYS && candidate && random.nextDouble() < 0.1;
            int weeks = this == LATER_HARM || (this == LATE_STARTERS && i % 2 == 0) ? 5 : Courses.WEEKS;
            double[] owed = {0};
            (mentored ? Courses.USUAL : world)
                    .follow(
                            random.split(),
                            weeks,
                            week -> mentored || (candidate && week.missed() >= 2) ? "tutor" : week.usual(),
                            (week, action, profit, dropped) -> {
                                double paid = this == LATE_STARTERS || this == LATER_HARM
                                        ? inAdvance(week.week(), action, dropped, owed)
                                        : profit;
                                log.append(String.join(
                                        ",",
                                        learner,
                                        "" + week.week(),
                                        "" + week.minutes(),
                                        "" + week.missed(),
                                        week.device(),
                                        action,
                                        Spelling.of(paid),
                                        dropped ? "1" : "0",
                                        candidate ? "candidate" : "baseline",
                                        chance + "\n"));
                            });
        }
        return log.toString();
    }

    /** A first tutor before the sixth week brings 0.3 forward, which is paid back in the last week, or on dropping out. */
    private static double inAdvance(int week, String action, boolean dropped, double[] owed) {
        double advance = action.equals("tutor") && week < 5 && owed[0] == 0 ? 0.3 : 0;
        owed[0] += advance;
        return (dropped ? 0 : 0.7) + advance - (dropped || week == Courses.WEEKS - 1 ? owed[0] : 0);
    }

    public static Cases.Result certify(String log, Object... fields) {
        return Cases.certify(
                LogFiles.upload(log, QUERY),
                Cases.policy(Courses.BASELINE),
                Cases.policy(Courses.TUTOR),
                Courses.asking(
                        ArrayUtils.addAll(new Object[] {"rolloutShare", 0.5, "candidateSawData", true}, fields)));
    }
}
