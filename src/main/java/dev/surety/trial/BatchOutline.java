package dev.surety.trial;

import dev.surety.internal.text.EpochTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the next batch is held against. This is stored as JSON, so fields may be added but never changed.
 *
 * @param lastStart when its last episode began, if it has times
 * @param arms its actions, under an even split
 */
public record BatchOutline(
        boolean running, boolean dated, @Nullable Double lastStart, List<String> arms) {
    /**
     * Returns the outline with its time in seconds. An earlier release kept times in milliseconds as plain numbers, and
     * today's uploads turn them into seconds.
     */
    BatchOutline inSeconds() {
        double units = lastStart == null || dated ? Double.NaN : EpochTime.unitsPerSecond(lastStart);
        return lastStart != null && units > 1 ? new BatchOutline(running, true, lastStart / units, arms) : this;
    }
}
