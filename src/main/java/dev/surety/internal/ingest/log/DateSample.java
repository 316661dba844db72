package dev.surety.internal.ingest.log;

import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.text.DateParser;
import dev.surety.internal.text.EpochTime;
import dev.surety.table.Cells;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;

/** The dates in an ignored column, on an even sample of the rows. Reading stops as soon as the column proves to hold something else. */
final class DateSample {

    /** Headers such as date, order_date, created_at and eventTime. */
    private static final Pattern DATE_HEADER = Pattern.compile(
            "(?i:(.*[ _.-])?(date|datetime|timestamp|ts)|.+[ _.-]at|(event|created?)[ _.-]?time|day|week)|.*[a-z](Date|At)");

    /** Numbers are read apart from the file's own, whose decimal mark an ignored column must not settle. */
    private static final Pattern NUMBER = Pattern.compile("\\d{1,19}(\\.\\d{1,9})?");

    private static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d");

    /** A column of dates may begin with so many other values, such as "unknown". */
    private static final int MOST_OTHERS = 20;

    /**
     * A column with this many gaps for each date is not taken to hold dates, since not even units of many rows would
     * have one each.
     */
    private static final int MOST_GAPS = 100;

    /** Exports write 1970-01-01 or 9999-12-31 for something that never happened. This is the year 2100. */
    private static final double LATEST = 4.1e9;

    private static final int BYTES_PER_ROW = 32;
    private static final int ROWS_PER_CLAIM = 1024;

    final String name;
    private final Table table;
    private final int cell;
    private final int mostRows;
    private final boolean named;

    /** Each sampled date under each reading of day and month, with its row's number or its unit's. */
    private final IntArrayList keys = new IntArrayList();

    private final DoubleArrayList dayFirst = new DoubleArrayList();
    private final DoubleArrayList monthFirst = new DoubleArrayList();

    private int halvings;
    private int claimedRows;
    private int dates;
    private int others;
    private int gaps;
    private boolean lastIsGap = true;
    private boolean calendar;
    private long lastHash;
    private DateParser.Readings last = new DateParser.Readings(Double.NaN, Double.NaN);

    DateSample(Table table, int cell, int mostRows) {
        this.table = table;
        this.cell = cell;
        this.mostRows = mostRows;
        this.name = table.nameOf(cell);
        this.named = namesADate(name);
    }

    static boolean namesADate(String header) {
        return DATE_HEADER.matcher(header).matches();
    }

    /** Samples the table's current row under a key, which is the row's number or its unit's. */
    void read(int key) {
        if (others > MOST_OTHERS + dates || !isSampled(key)) {
            return;
        }
        Cells current = table.current();
        if (current.hash(cell) != lastHash) {
            lastHash = current.hash(cell);
            last = parse(current.text(cell));
            lastIsGap = !last.isDate() && current.isMissing(cell);
        }
        if (!last.isDate()) {
            gaps += lastIsGap ? 1 : 0;
            others += lastIsGap ? 0 : 1;
            return;
        }
        dates++;
        keys.add(key);
        dayFirst.add(last.dayFirst());
        monthFirst.add(last.monthFirst());
        if (keys.size() > claimedRows) {
            table.claim((long) BYTES_PER_ROW * ROWS_PER_CLAIM);
            claimedRows += ROWS_PER_CLAIM;
        }
        if (keys.size() > mostRows) {
            thin();
        }
    }

    boolean holdsDates() {
        return dates > others && dates > gaps / MOST_GAPS;
    }

    /** Returns whether its dates are seconds since 1970, and not numbers of days or weeks. */
    boolean isCalendar() {
        return calendar;
    }

    /** Returns each key's earliest date. That is infinite for a key that has none, and NaN for one that was not sampled. */
    IntToDoubleFunction byKey() {
        DoubleArrayList reading = impossible(monthFirst) < impossible(dayFirst) ? monthFirst : dayFirst;
        Int2DoubleOpenHashMap earliest = new Int2DoubleOpenHashMap();
        earliest.defaultReturnValue(Double.POSITIVE_INFINITY);
        for (int i = 0; i < keys.size(); i++) {
            double date = reading.getDouble(i);
            if (!Double.isNaN(date) && !(calendar && (date == 0 || date > LATEST))) {
                earliest.mergeDouble(keys.getInt(i), date, Math::min);
            }
        }
        return key -> isSampled(key) ? earliest.get(key) : Double.NaN;
    }

    private DateParser.Readings parse(String text) {
        String spelt = COMPACT_DATE.matcher(text).matches()
                ? text.substring(0, 4) + "-" + text.substring(4, 6) + "-" + text.substring(6)
                : text;
        if (!NUMBER.matcher(spelt).matches()) {
            DateParser.Readings readings = DateParser.parse(spelt);
            calendar |= readings.isDate();
            return readings;
        }
        double number = Double.parseDouble(spelt);
        double seconds = number / EpochTime.unitsPerSecond(number);
        calendar |= !Double.isNaN(seconds);
        double date = Double.isNaN(seconds) && named ? number : seconds;
        return new DateParser.Readings(date, date);
    }

    /** Rows are sampled by hash, since the file may be sorted by anything. */
    private boolean isSampled(int key) {
        return Long.numberOfLeadingZeros(Hashes.of(key)) >= halvings;
    }

    private void thin() {
        halvings++;
        int size = 0;
        for (int i = 0; i < keys.size(); i++) {
            if (isSampled(keys.getInt(i))) {
                keys.set(size, keys.getInt(i));
                dayFirst.set(size, dayFirst.getDouble(i));
                monthFirst.set(size++, monthFirst.getDouble(i));
            }
        }
        keys.size(size);
        dayFirst.size(size);
        monthFirst.size(size);
    }

    private static long impossible(DoubleArrayList reading) {
        return reading.doubleStream().filter(Double::isNaN).count();
    }
}
