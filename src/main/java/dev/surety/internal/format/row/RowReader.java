package dev.surety.internal.format.row;

import java.io.Closeable;
import java.io.IOException;

/** One format's reader. The header is among the first rows that it gives. */
public interface RowReader extends Closeable {

    /** The header is looked for among this many lines, since titles may stand above it. */
    int HEADER_WITHIN_LINES = 50;

    /** Fills the row, or returns false at the end. */
    boolean next(Row row) throws IOException;

    /** Returns the format in a few words, for people. */
    String format();

    /** Returns whether the format leaves out a row's trailing empty cells. */
    default boolean isRagged() {
        return false;
    }

    /** Returns whether the format leaves out a column that is empty in every row. */
    default boolean omitsEmptyColumns() {
        return false;
    }

    /** Returns whether the format suggests that numbers have a decimal comma. */
    default boolean suggestsDecimalComma() {
        return false;
    }
}
