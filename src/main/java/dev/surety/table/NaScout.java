package dev.surety.table;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.message.Message;
import dev.surety.internal.text.DateParser;
import dev.surety.internal.text.NaMeaning;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides, for each column that an expression or a feature reads, whether NA is a label in it or null. That depends on the column's other values,
 * so when NA comes before enough of them, this reads ahead and hands those rows out afterwards.
 */
final class NaScout {

    /** This many of a column's values settle its kind. */
    private static final int ENOUGH_VALUES = 200;

    /** A column of numbers may hold a few words, such as "unknown". */
    private static final double LEAST_LABELS = 0.1;

    /** Reading ahead stops at about this many bytes. */
    private static final long MOST_AHEAD = 16 << 20;

    private static final int BYTES_PER_CELL = 56;
    private static final long BYTES_PER_CLAIM = 1 << 18;

    /** An amount however it is spelt, a nested value, or a word that stands for a number. */
    private static final Pattern NO_LABEL = Pattern.compile(
            "(?is)[-+−(]?\\p{Sc}?\\h?[-+]?[\\d.,'’\\h]+(e[-+]?\\d+)?[%\\p{Sc}]?[)-]?|[\\[{].*|[-+]?inf(inity)?");

    private final RowReader rows;
    private final @Nullable NaMeaning declared;
    private final Findings findings;
    private final LongConsumer memory;
    private final Deque<Saved> ahead = new ArrayDeque<>();
    private List<Watched> watched = List.of();
    private final BitSet labelled = new BitSet();
    private long claimed;
    private boolean ended;

    private record Saved(long line, List<String> cells) {}

    /** What has been seen of one column. */
    private static final class Watched {
        final int cell;
        final String name;
        int values;
        int labels;
        boolean hasNa;
        boolean settled;

        /** Whether its NA was taken for null before any other value had come. */
        boolean guessed;

        Watched(int cell, String name) {
            this.cell = cell;
            this.name = name;
        }

        boolean isPending() {
            return hasNa && !settled;
        }

        boolean holdsLabels() {
            return labels > 0 && labels >= LEAST_LABELS * values;
        }
    }

    NaScout(RowReader rows, @Nullable NaMeaning declared, Findings findings, LongConsumer memory) {
        this.rows = rows;
        this.declared = declared;
        this.findings = findings;
        this.memory = memory;
    }

    /** Begins to watch the file's columns that are read as values. */
    void watch(Header header) {
        watched = declared == NaMeaning.NULL
                ? List.of()
                : header.valueCells()
                        .mapToObj(cell -> new Watched(cell, header.names().get(cell)))
                        .toList();
    }

    /** Returns whether NA is a label in one of the file's columns. */
    boolean isLabelIn(int cell) {
        return labelled.get(cell);
    }

    /** Returns what NA means in one of the file's columns, by its values so far, whether or not any of them was NA. */
    NaMeaning meaningIn(int cell) {
        boolean label = watched.stream()
                .filter(column -> column.cell == cell)
                .anyMatch(column -> column.settled
                        ? labelled.get(cell)
                        : column.holdsLabels() || (column.values == 0 && declared == NaMeaning.LABEL));
        return label ? NaMeaning.LABEL : NaMeaning.NULL;
    }

    /** Returns whether NA is a label where a formula or a nested value gives that text. */
    boolean isDerivedLabel() {
        return declared != NaMeaning.NULL;
    }

    /** Fills the row, or returns false at the end. */
    boolean next(Row row) throws IOException {
        if (ahead.isEmpty()) {
            if (!read(row)) {
                return false;
            } else if (!isPending()) {
                return true;
            }
            readAhead(row);
        }
        Saved saved = ahead.remove();
        row.begin(saved.line());
        saved.cells().forEach(row::add);
        return true;
    }

    private void readAhead(Row row) throws IOException {
        long bytes = 0;
        do {
            List<String> cells = row.cells();
            ahead.add(new Saved(row.line(), cells));
            bytes += BYTES_PER_CELL
                    + cells.stream()
                            .mapToLong(cell -> BYTES_PER_CELL + cell.length())
                            .sum();
            for (; claimed < bytes; claimed += BYTES_PER_CLAIM) {
                memory.accept(BYTES_PER_CLAIM);
            }
        } while (isPending() && bytes < MOST_AHEAD && read(row));
        watched.stream().filter(Watched::isPending).forEach(this::settle);
    }

    private boolean read(Row row) throws IOException {
        ended = ended || !rows.next(row);
        for (int i = 0; i < watched.size() && !ended; i++) {
            Watched column = watched.get(i);
            if (column.cell < row.size()) {
                observe(column, row);
            }
        }
        return !ended;
    }

    private void observe(Watched column, Row row) {
        int length = row.to(column.cell) - row.from(column.cell);
        // Once the kind is clear, only NA still matters, and it has two characters.
        if (length == 0
                || (column.settled && !column.guessed)
                || (column.values >= ENOUGH_VALUES && (length != 2 || row.text()[row.from(column.cell)] <= '9'))) {
            return;
        }
        String text = row.get(column.cell);
        column.hasNa |= NaMeaning.isNa(text);
        if (column.values < ENOUGH_VALUES && !Value.marksMissing(text) && !text.equalsIgnoreCase("none")) {
            column.values++;
            column.labels += isLabel(text) ? 1 : 0;
        }
        if (column.guessed && column.holdsLabels()) {
            throw BadTableException.at(
                    row.line(),
                    column.name,
                    Message.of(
                            "The column's first label comes only here, and the many NA above it were read as null. Set %s or %s.",
                            Message.parameter("na", "LABEL"), Message.parameter("na", "NULL")));
        }
        column.guessed &= column.values == 0;
        if (column.isPending() && column.values >= ENOUGH_VALUES) {
            settle(column);
        }
    }

    private void settle(Watched column) {
        column.settled = true;
        column.guessed = column.values == 0 && declared == null;
        labelled.set(column.cell, column.holdsLabels() || (column.values == 0 && declared == NaMeaning.LABEL));
        if (declared == null && labelled.get(column.cell)) {
            findings.advise(
                    "na label",
                    () -> Message.of(
                            "NA in the column %s was read as a label, as for North America. If it marks a missing value, set %s.",
                            Findings.quote(column.name), Message.parameter("na", "NULL")));
        } else if (column.guessed && ended) {
            findings.advise(
                    "na null",
                    () -> Message.of(
                            "The column %s holds nothing but NA, which was read as null. If that is a label, set %s.",
                            Findings.quote(column.name), Message.parameter("na", "LABEL")));
        }
    }

    private boolean isPending() {
        for (int i = 0; i < watched.size(); i++) {
            if (watched.get(i).isPending()) {
                return true;
            }
        }
        return false;
    }

    /** Flags and dates count as numbers, so that a test such as {@code bought_on is null} holds for their NA. */
    private static boolean isLabel(String text) {
        return Double.isNaN(Value.ofFlag(text))
                && !NO_LABEL.matcher(text).matches()
                && !DateParser.parse(text).isDate();
    }
}
