package dev.surety.certification;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.table.OrderColumn;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/**
 * The cycles of a dated log's traffic.
 *
 * @param origin where the first begins, in seconds since 1970, as the length is
 */
record Periods(double origin, double length) {
    private static final double HOUR = 3600;
    private static final double DAY = 24 * HOUR;

    /** A period counts as whole once no more than this share is left: an hour of a week. */
    private static final double SLACK = 1.0 / 168;

    static Periods of(TrialState.Dates dates, CertificationRequest request) {
        return new Periods(dates.origin(), lengthOf(request).toSeconds());
    }

    static Duration lengthOf(CertificationRequest request) {
        try {
            Duration length =
                    DurationStyle.detectAndParse(requireNonNullElse(request.period(), "7d"), ChronoUnit.SECONDS);
            if (length.compareTo(Duration.ofMinutes(1)) >= 0) {
                return length;
            }
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw unreadable();
        }
        throw unreadable();
    }

    /** Null for a log without dates. */
    static @Nullable Double originOf(Log log) {
        double[] time = log.time();
        return time == null || !OrderColumn.areDates(Arrays.stream(time))
                ? null
                : Math.floor(starts(log).min().orElseThrow() / HOUR) * HOUR;
    }

    /** When each episode began. */
    static DoubleStream starts(Log log) {
        double[] time = requireNonNull(log.time());
        return log.starts().stream().mapToDouble(row -> time[row]);
    }

    double end(long periods) {
        return origin + (double) periods * length;
    }

    /** How many have ended by now. Several midnights and no other time are dates, each of which stands for its whole day. */
    long endedBy(TrialState.Dates now) {
        double slack = now.midnights() && now.last() > origin ? DAY : SLACK * length;
        return (long) Math.floor((now.last() + slack - origin) / length);
    }

    static boolean isMidnight(double time) {
        return time % DAY == 0;
    }

    private static Refusal unreadable() {
        return new Refusal("period", "It must be a duration of a minute or more, as in 7d.");
    }
}
