package dev.surety.internal.text;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads dates and timestamps in their usual spellings. One without a zone is in UTC. */
public final class DateParser {

    private static final String CLOCK =
            "(?:(?:T|,? +|_)(?<h>\\d{1,2}):(?<m>\\d\\d)(?::(?<s>\\d\\d)(?:[.,](?<f>\\d{1,9}))?)?"
                    + "\\h*(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?"
                    + "(?:\\h?\\[?(?<=[\\h\\[])(?<region>[A-Z]+(?:/[\\w+-]+){1,2})]?)?)?";
    private static final List<Pattern> YEAR_OR_NAME = Stream.of(
                    "(?<y>\\d{4})[-/.](?<mo>\\d{1,2})(?:[-/.](?<d>\\d{1,2}))?",
                    "(?:[A-Z]+,? )?(?<d>\\d{1,2})\\.?[- ](?<mo>[A-Z]{3,9})\\.?[- ](?<y>\\d{4}|\\d\\d)",
                    "(?:[A-Z]+,? )?(?<mo>[A-Z]{3,9})\\.? (?:(?<d>\\d{1,2})(?:st|nd|rd|th)?,? )?(?<y>\\d{4})")
            .map(date -> Pattern.compile(date + CLOCK, Pattern.CASE_INSENSITIVE))
            .toList();
    private static final Pattern YEAR_LAST = Pattern.compile(
            "(?<d>\\d{1,2})(?<mark>[-/.])(?<mo>\\d{1,2})\\k<mark>(?<y>\\d{4}|\\d\\d)" + CLOCK,
            Pattern.CASE_INSENSITIVE);

    private DateParser() {}

    /** Seconds since 1970 under each reading of day and month; NaN where that reading is impossible. */
    public record Readings(double dayFirst, double monthFirst) {
        public boolean isDate() {
            return !Double.isNaN(dayFirst) || !Double.isNaN(monthFirst);
        }
    }

    public static Readings parse(String text) {
        for (Pattern pattern : YEAR_OR_NAME) {
            Matcher date = pattern.matcher(text);
            if (date.matches()) {
                double seconds = seconds(date, date.group("mo"), requireNonNullElse(date.group("d"), "1"));
                return new Readings(seconds, seconds);
            }
        }
        Matcher date = YEAR_LAST.matcher(text);
        if (!date.matches()) {
            return new Readings(Double.NaN, Double.NaN);
        }
        double dayFirst = seconds(date, date.group("mo"), date.group("d"));
        // Nobody writes the month first with points.
        return new Readings(
                dayFirst, date.group("mark").equals(".") ? dayFirst : seconds(date, date.group("d"), date.group("mo")));
    }

    private static double seconds(Matcher date, String month, String day) {
        int year = Integer.parseInt(date.group("y"));
        int hour = part(date, "h");
        String half = date.group("half");
        if (half != null) {
            hour = hour > 12 ? -1 : hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        }
        try {
            long whole = LocalDateTime.of(
                            date.group("y").length() == 2 ? year + (year < 69 ? 2000 : 1900) : year,
                            month(month),
                            Integer.parseInt(day),
                            hour,
                            part(date, "m"),
                            part(date, "s"))
                    .atZone(zoneOf(date))
                    .toEpochSecond();
            String fraction = date.group("f");
            return fraction == null
                    ? (double) whole
                    : BigDecimal.valueOf(whole)
                            .add(new BigDecimal("0." + fraction))
                            .doubleValue();
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    /**
     * Returns a date's zone, or UTC if it has none. An offset goes before a zone's name, since only it tells apart the
     * two hours that repeat when the clocks go back.
     */
    private static ZoneId zoneOf(Matcher date) {
        String offset = date.group("zone");
        String region = date.group("region");
        return offset != null ? ZoneOffset.of(offset) : region != null ? ZoneId.of(region) : ZoneOffset.UTC;
    }

    private static int month(String text) {
        return Character.isDigit(text.charAt(0))
                ? Integer.parseInt(text)
                : Arrays.stream(Month.values())
                        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                        .mapToInt(Month::getValue)
                        .findFirst()
                        .orElse(0);
    }

    private static int part(Matcher date, String name) {
        String digits = date.group(name);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
