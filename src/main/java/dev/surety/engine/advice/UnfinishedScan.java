package dev.surety.engine.advice;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.TimeBlocks;
import java.util.Optional;

/**
 * Looks for episodes that were still running at the export, and are missing or were passed off as ended.
 *
 * <p>The earlier half of the episodes shows how long they last. That gives the number of later ones that should outlast the log,
 * where none does. In a sound log the longest-lasting episodes are as likely to be late as early, so the number passes k with a chance of
 * about 2^-k. Starts need not thin out as well: they do not when the traffic grows, or when only a few episodes get stuck.
 */
final class UnfinishedScan {

    /** Durations that are equal may differ by this many ulps of their times. */
    private static final int ULPS = 4;

    private UnfinishedScan() {}

    static Optional<PremiseFinding> of(Log log, double falseAlarm) {
        double[] time = log.time();
        if (time == null || log.starts().stream().anyMatch(start -> log.next()[log.episodeEnd(start) - 1] != Log.END)) {
            return Optional.empty();
        }
        TimeBlocks halves = TimeBlocks.of(log.starts().stream().mapToDouble(start -> time[start]), 2);
        double[] durations = log.starts().stream()
                .filter(start -> halves.of(time[start]) == 0)
                .mapToDouble(start -> time[log.episodeEnd(start) - 1] - time[start])
                .sorted()
                .toArray();
        Range period = Range.of(time);
        double export = period.max() + ULPS * Math.ulp(period.magnitude());
        double[] room = log.starts().stream()
                .filter(start -> halves.of(time[start]) == 1)
                .mapToDouble(start -> export - time[start])
                .sorted()
                .toArray();
        double outlasting = 0;
        int shorter = 0;
        for (double duration : durations) {
            while (shorter < room.length && room[shorter] < duration) {
                shorter++;
            }
            outlasting += shorter;
        }
        // Ties in time can leave the halves uneven, and a small early half counts for no more than it has.
        double evidence = outlasting / Math.max(durations.length, room.length) * Math.log(2);
        return evidence >= -Math.log(falseAlarm)
                ? Optional.of(new PremiseFinding(
                        FindingCode.UNFINISHED_MISSING,
                        "No episode is cut off, yet about %s of the late ones should still have been running at the export."
                                .formatted(Figures.count(Math.round(outlasting / durations.length))),
                        "Export the unfinished episodes too, and flag them as truncated, not terminal."))
                : Optional.empty();
    }
}
