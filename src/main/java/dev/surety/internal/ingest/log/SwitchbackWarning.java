package dev.surety.internal.ingest.log;

import dev.surety.internal.message.Message;
import dev.surety.table.Doubles;

/** Notices a switchback test, in which stretches of time were randomised, and not rows. */
final class SwitchbackWarning {
    /** A coin gives one run in sixteen so many rows. A logger with a rare action makes every other run short. */
    private static final int LONG_RUN = 5;

    private static final double MOST_RUNS = 0.75;

    /** A single switch is a comparison of before and after, which has a finding of its own. */
    private static final int FEWEST_SWITCHES = 3;

    private static final int FEWEST_ROWS = 100;

    private SwitchbackWarning() {}

    /**
     * Adds a warning if the log looks like a switchback experiment.
     *
     * @param order that of the canonical form, in which single decisions without names are sorted by time, state and
     *     action
     */
    static void add(RawLog raw, int[] order, int states) {
        Doubles time = raw.time;
        if (time == null
                || order.length < FEWEST_ROWS
                || raw.table.has(LogColumns.UNIT)
                || raw.table.has(LogColumns.COUNT)
                || LogColumns.EPISODIC.stream().anyMatch(raw.table::has)) {
            return;
        }
        int[] last = new int[states];
        int[] length = new int[states];
        int switches = 0;
        int clean = 0;
        for (int row : order) {
            int state = raw.isRollout() ? 0 : raw.state.get(row);
            if (length[state] > 0 && raw.assigned(last[state]) != raw.assigned(row)) {
                switches++;
                // Rows of one time were sorted by action, so a switch among them is no end of a stretch.
                clean += length[state] >= LONG_RUN && time.get(row) > time.get(last[state]) ? 1 : 0;
                length[state] = 0;
            }
            length[state]++;
            last[state] = row;
        }
        if (switches >= FEWEST_SWITCHES && clean >= MOST_RUNS * switches) {
            raw.table
                    .findings()
                    .advise(
                            "switchback",
                            () -> Message.of(
                                    "The action stays the same for long stretches of time, as in a switchback test. The stretches were then randomised, and their rows "
                                            + "are not independent. Name a column that numbers the stretches with %s, and set %s.",
                                    Message.parameter("unit"), Message.parameter("unitReward", "MEAN")));
        }
    }
}
