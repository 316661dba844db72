package dev.surety.table;

import dev.surety.internal.message.Message;
import dev.surety.internal.text.DateParser;
import dev.surety.internal.text.EpochTime;
import dev.surety.table.Hints.DateOrder;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column that orders rows: numbers, or dates as seconds since 1970. Dates are kept under both readings of day and
 * month, and the whole column decides between them.
 */
public final class OrderColumn {

    private final Table table;
    private final Cells current;
    private final int cell;
    private final Doubles dayFirst = new Doubles();
    private final Doubles monthFirst = new Doubles();
    private final Set<DateOrder> possible = EnumSet.allOf(DateOrder.class);
    private @Nullable Fault ambiguous;
    private boolean dates;
    private boolean numbers;

    public OrderColumn(Table table, int cell) {
        this.table = table;
        this.current = table.current();
        this.cell = cell;
        DateOrder declared = table.hints().dateOrder();
        possible.removeIf(order -> declared != null && order != declared);
    }

    public void read() {
        double number = dates ? Double.NaN : current.tryNumber(cell);
        if (Math.abs(number) <= NumberParser.LARGEST) {
            numbers = true;
            dayFirst.add(number);
            return;
        }
        DateParser.Readings readings = DateParser.parse(current.text(cell));
        boolean asDayFirst = possible.contains(DateOrder.DMY) && !Double.isNaN(readings.dayFirst());
        boolean asMonthFirst = possible.contains(DateOrder.MDY) && !Double.isNaN(readings.monthFirst());
        if (numbers || !(asDayFirst || asMonthFirst)) {
            current.fault(
                    cell,
                    current.isBlank(cell)
                            ? "The cell is empty. It must hold a number or a date."
                            : Findings.quote(current.text(cell)) + " is not "
                                    + (numbers
                                            ? "a number like those above it."
                                            : dates ? "a date like those above it." : "a number or a date."));
        } else {
            dates = true;
            possible.removeIf(order -> order == DateOrder.DMY ? !asDayFirst : !asMonthFirst);
            if (ambiguous == null && asDayFirst && asMonthFirst && readings.dayFirst() != readings.monthFirst()) {
                ambiguous = new Fault(
                        Message.of(
                                "%s could have the day or the month first. Set %s or %s.",
                                Findings.quote(current.text(cell)),
                                Message.parameter("dateOrder", "DMY"),
                                Message.parameter("dateOrder", "MDY")),
                        table.row().line(),
                        table.nameOf(cell));
            }
        }
        dayFirst.add(readings.dayFirst());
        monthFirst.add(readings.monthFirst());
    }

    /** Returns the column's values. Call this once every row is read. */
    public Doubles values() {
        if (ambiguous != null && possible.size() > 1) {
            throw new BadTableException(List.of(ambiguous), false);
        }
        if (dates) {
            return possible.contains(DateOrder.DMY) ? dayFirst : monthFirst;
        }
        double units = unitsPerSecond();
        if (units > 1) {
            table.claim((long) Double.BYTES * dayFirst.size());
            Doubles seconds = new Doubles();
            IntStream.range(0, dayFirst.size()).forEach(row -> seconds.add(dayFirst.get(row) / units));
            return seconds;
        }
        return dayFirst;
    }

    public boolean isDated() {
        return dates || !Double.isNaN(unitsPerSecond());
    }

    /** Returns how many of the column's numbers make a second if they all count from 1970 in one unit, or else NaN. */
    private double unitsPerSecond() {
        double units = EpochTime.unitsPerSecond(dayFirst.get(0));
        return areDates(IntStream.range(0, dayFirst.size()).mapToDouble(row -> dayFirst.get(row) / units))
                ? units
                : Double.NaN;
    }

    /** Numbers count as seconds since 1970 if they all lie between 1990 and 2100. */
    public static boolean areDates(DoubleStream numbers) {
        return numbers.allMatch(EpochTime::isEpochSeconds);
    }
}
