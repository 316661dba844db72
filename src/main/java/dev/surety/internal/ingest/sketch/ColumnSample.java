package dev.surety.internal.ingest.sketch;

import dev.surety.table.Cells;
import dev.surety.table.Table;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A sample of the values of a column that may hold ids or times, with the rows that have them. */
public final class ColumnSample {

    /** Read leniently and apart from the file's own numbers, whose decimal mark an ignored column must not settle. */
    private static final Pattern AMOUNT = Pattern.compile(
            "\\p{Sc}?([-+]?)\\p{Sc}?(\\d{1,30})(?:[.,](\\d{1,30}))?([eE][-+]?\\d{1,2})?\\h?[%\\p{Sc}]?");

    /** Fractions from here on are taken for seconds since 1970, and not for measurements. This is in 1973. */
    private static final double EARLIEST_TIME = 1e8;

    public final String name;

    /** This is the first of the column's cells. */
    public final int cell;

    public final KeySample byValue;

    /**
     * This sample keys each row by its value and how often that has come before, which rows that are added later leave
     * as it was.
     */
    public final KeySample byOccurrence;

    private final Cells current;
    private final int[] cells;

    public ColumnSample(Table table, int[] cells, int mostKeys) {
        this.name = table.nameOf(cells[0]);
        this.cell = cells[0];
        this.current = table.current();
        this.cells = cells;
        this.byValue = new KeySample(table, mostKeys);
        this.byOccurrence = new KeySample(table, mostKeys);
    }

    /** Samples the table's current row, and returns its value's hash. */
    public long read(int row, long rowHash, long decision, boolean ends) {
        long hash = current.hash(cells[0]);
        for (int part = 1; part < cells.length; part++) {
            hash = Hashes.of(hash, current.hash(cells[part]));
        }
        KeySample.Group group =
                current.isBlank(cells[0]) ? null : byValue.offer(Hashes.of(hash), row, rowHash, decision);
        if (group != null) {
            if (group.count == 1 && cells.length == 1) {
                group.number = number(current.text(cells[0]));
                group.missing = Double.isNaN(group.number) && current.isMissing(cells[0]);
            }
            if (ends) {
                group.ends++;
                group.endRow = row;
            }
            byOccurrence.offer(Hashes.of(hash, group.count), row, rowHash, decision);
        }
        return hash;
    }

    /** Returns whether the values are amounts with fractions, which name nothing. */
    public static boolean areMeasurements(List<KeySample.Group> groups) {
        return areNumbers(groups)
                && groups.stream()
                        .anyMatch(group ->
                                Math.abs(group.number) < EARLIEST_TIME && group.number != Math.rint(group.number));
    }

    /**
     * Returns whether most of the values are numbers. Not all need be, since an export may spell a few values in a way
     * of its own.
     */
    public static boolean areNumbers(List<KeySample.Group> groups) {
        return 2 * groups.stream().filter(group -> !Double.isNaN(group.number)).count() > groups.size();
    }

    private static double number(String text) {
        Matcher amount = AMOUNT.matcher(text);
        if (!amount.matches()) {
            return Double.NaN;
        }
        return Double.parseDouble(amount.group(1)
                + amount.group(2)
                + (amount.group(3) == null ? "" : "." + amount.group(3))
                + (amount.group(4) == null ? "" : amount.group(4)));
    }
}
