package dev.surety.engine.advice;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.TimeBlocks;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Looks for episodes that were still running at the export, and are missing or were passed off as ended.
 *
 * <p>The episodes that began just before the late ones show how long episodes last. That gives the number of late ones that should
 * outlast the log, where none does. In a sound log the longest-lasting episodes are as likely to be late as early, so the number passes k
 * with a chance of about 2^-k. Starts need not thin out as well: they do not when the traffic grows, or when only a few episodes get stuck.
 */
final class UnfinishedScan {

    /** Durations that are equal may differ by this many ulps of their times. */
    private static final int ULPS = 4;

    /** The last ends whose pace is measured. */
    private static final int LAST_ENDS = 20;

    /** If episodes end this many times slower than the average, the log was followed until its stragglers had ended. */
    private static final int TAPER = 4;

    private UnfinishedScan() {}

    static Optional<PremiseFinding> of(Log log, double falseAlarm) {
        double[] time = log.time();
        if (time == null || log.hasCutOffEpisodes() || tapersOff(log, time)) {
            return Optional.empty();
        }
        Range period = Range.of(time);
        double export = period.max() + ULPS * Math.ulp(period.magnitude());
        IntToDoubleFunction duration = start -> time[log.episodeEnd(start) - 1] - time[start];
        double middle = TimeBlocks.of(log.starts().stream().mapToDouble(start -> time[start]), 2)
                .edges()[0];
        double late = Math.max(
                middle,
                export - log.starts().stream().mapToDouble(duration).max().orElseThrow());
        double[] durations = log.starts().stream()
                .filter(start -> time[start] < late && late - time[start] <= export - late)
                .mapToDouble(duration)
                .sorted()
                .toArray();
        double[] room = log.starts().stream()
                .filter(start -> time[start] >= late)
                .mapToDouble(start -> export - time[start])
                .sorted()
                .toArray();
        double outlasting = 0;
        int shorter = 0;
        for (double each : durations) {
            while (shorter < room.length && room[shorter] < each) {
                shorter++;
            }
            outlasting += shorter;
        }
        // A few earlier episodes count for no more than they are.
        double evidence = outlasting / Math.max(durations.length, room.length) * Math.log(2);
        return evidence >= -Math.log(falseAlarm)
                ? Optional.of(new PremiseFinding(
                        FindingCode.UNFINISHED_MISSING,
                        "No episode is cut off, yet about %s of the late ones should still have been running at the export."
                                .formatted(Figures.count(Math.round(outlasting / durations.length))),
                        "Export the unfinished episodes too, and flag them as truncated, not terminal."))
                : Optional.empty();
    }

    /**
     * Returns whether episodes end ever more slowly towards the end of the log. Late episodes may also be short because
     * the logger changed. But only an export stops the ends at their full pace.
     */
    private static boolean tapersOff(Log log, double[] time) {
        double[] ends = log.starts().stream()
                .mapToDouble(start -> time[log.episodeEnd(start) - 1])
                .sorted()
                .toArray();
        int last = ends.length - 1;
        return last < LAST_ENDS
                || (ends[last] - ends[last - LAST_ENDS]) / LAST_ENDS > TAPER * (ends[last] - ends[0]) / last;
    }
}
