package dev.surety.table;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.message.Message;
import dev.surety.internal.text.DateParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;

/** Finds the header among a file's first rows, below any titles. */
final class HeaderSearch {
    private HeaderSearch() {}

    /**
     * Finds the header among a file's first rows.
     *
     * @param advance fills the row with the next one that is not blank
     */
    static Header find(
            Row row,
            BooleanSupplier advance,
            List<Column> columns,
            Hints hints,
            Derivations derivations,
            Findings findings) {
        Header best = null;
        int titles = 0;
        boolean given = hints.header() != null && !hints.header().isEmpty();
        for (int tried = 0; tried < RowReader.HEADER_WITHIN_LINES && advance.getAsBoolean(); tried++) {
            Header candidate = new Header(row.cells(), row.line(), columns, hints.columns(), derivations);
            if (candidate.faults().isEmpty()) {
                int skipped = titles;
                if (skipped > 0) {
                    findings.warn(
                            "title",
                            () -> "The header was found on line %d. %d lines of text above it were skipped."
                                    .formatted(row.line(), skipped));
                }
                return candidate;
            }
            titles += row.get(0).toLowerCase(Locale.ROOT).startsWith("sep=") ? 0 : 1;
            best = best == null || candidate.score() > best.score() ? candidate : best;
            if (given) {
                break;
            }
        }
        if (best == null) {
            throw BadTableException.at(1, null, "The file is empty.");
        }
        List<Fault> faults = new ArrayList<>(best.faults());
        if (hints.header() != null
                && !given
                && best.names().stream().limit(best.width()).anyMatch(HeaderSearch::isValue)) {
            faults.add(
                    0,
                    new Fault(
                            Message.of(
                                    "The file seems to have no header, since this line holds values. If so, name its columns in their order with %s.",
                                    Message.parameter("header", "a,b,c")),
                            best.line(),
                            null));
        }
        throw new BadTableException(faults, false);
    }

    private static boolean isValue(String cell) {
        return !Double.isNaN(Spelling.plain(cell.replace(',', '.')))
                || cell.matches("(?i)true|false")
                || DateParser.parse(cell).isDate();
    }
}
