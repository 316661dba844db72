package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.internal.text.EpochTime;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Divides a dated log's time into periods of equal length, such as weeks, each of which is one cycle of its traffic.
 *
 * @param origin where the first period begins, in seconds since 1970
 * @param length in seconds
 */
public record Periods(double origin, double length) {
    private static final double HOUR = 3600;
    private static final double DAY = 24 * HOUR;

    /** A period counts as whole once no more than this share is left: an hour of a week. */
    private static final double SLACK = 1.0 / 168;

    /** Returns the start of the hour in which the log begins, or null for a log without dates. */
    public static @Nullable Double originOf(Log log) {
        double[] time = log.time();
        return time == null || !Arrays.stream(time).allMatch(EpochTime::isEpochSeconds)
                ? null
                : Math.floor(starts(log).min().orElseThrow() / HOUR) * HOUR;
    }

    /** Returns when each episode began. */
    public static DoubleStream starts(Log log) {
        double[] time = requireNonNull(log.time());
        return log.starts().stream().mapToDouble(row -> time[row]);
    }

    public static boolean isMidnight(double time) {
        return time % DAY == 0;
    }

    /** Returns when so many periods have ended. */
    public double end(long periods) {
        return origin + (double) periods * length;
    }

    /**
     * Returns how many periods have ended by the latest episode. If the log's times are several midnights and nothing
     * else, they are read as dates, and each stands for its whole day.
     */
    long endedBy(TrialState.Dates now) {
        double slack = now.midnights() && now.last() > origin ? DAY : SLACK * length;
        return (long) Math.floor((now.last() + slack - origin) / length);
    }
}
