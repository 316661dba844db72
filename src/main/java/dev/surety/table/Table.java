package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongConsumer;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A file being read, row by row. A cell that is wrong is recorded as a fault, and reading goes on. */
public final class Table implements Closeable {

    /** How many lines may stand above the header. */
    static final int HEADER_SEARCH = 50;

    /** A little more than a spreadsheet can hold. */
    private static final int MOST_BLANK_ROWS = 1_100_000;

    private final Findings findings;
    private final Limits limits;
    private final Hints hints;
    private final LongConsumer memory;
    private final @Nullable Formats formats;
    private final Rows rows;
    private final Row row;
    private final Header header;
    private final Numbers numbers;
    private final Lines lines = new Lines();

    private Table(
            Rows rows,
            @Nullable Formats formats,
            List<Column> columns,
            Hints hints,
            Limits limits,
            LongConsumer memory,
            Findings findings)
            throws IOException {
        this.rows = rows;
        this.formats = formats;
        this.hints = hints;
        this.limits = limits;
        this.memory = memory;
        this.findings = findings;
        this.row = new Row(limits.columns());
        this.numbers = new Numbers(hints.decimal(), rows.suggestsDecimalComma());
        this.header = findHeader(columns);
    }

    /**
     * Opens an upload in any format.
     *
     * @param memory is told how many more bytes the reading is about to keep, and throws if that is too many
     */
    public static Table open(InputStream in, List<Column> columns, Hints hints, Limits limits, LongConsumer memory) {
        Findings findings = new Findings();
        Formats formats = new Formats(
                hints, limits, findings, memory, names -> new Header(names, 0, columns, hints.columns()).score());
        try {
            return new Table(formats.open(in), formats, columns, hints, limits, memory, findings);
        } catch (IOException | RuntimeException e) {
            IOUtils.closeQuietly(formats);
            throw e instanceof IOException broken ? unreadable(broken) : (RuntimeException) e;
        }
    }

    /** Opens canonical CSV, in which nothing is guessed, changed or limited. */
    public static Table canonical(InputStream in, List<Column> columns) throws IOException {
        return new Table(
                new CsvRows(new InputStreamReader(in, UTF_8), ',', UTF_8::name),
                null,
                columns,
                new Hints(Map.of(), UTF_8, Hints.DecimalMark.POINT, null, null),
                Limits.NONE,
                bytes -> {},
                new Findings());
    }

    /** Moves to the next row. At the end it throws if there was any fault, or no row. */
    public boolean next() {
        int width = header.names().size();
        while (advance()) {
            if (rows.isRagged()) {
                row.pad(width);
            }
            if (row.size() == width || (row.size() > width && row.isBlankFrom(width))) {
                if (lines.size() >= limits.rows()) {
                    throw BadTableException.pastLimit("rows", limits.rows(), "rows");
                }
                lines.add(row.line());
                return true;
            }
            findings.fault(
                    row.line(),
                    row.size() < width ? header.names().get(row.size()) : null,
                    "The row has %d cells, and the header has %d.%s"
                            .formatted(
                                    row.size(),
                                    width,
                                    row.size() > width ? " Put quotes around a cell that holds the separator." : ""));
        }
        numbers.requireUnambiguous(findings);
        findings.requireNoFaults();
        if (lines.size() == 0) {
            throw BadTableException.at(2, null, "The file has a header but no rows.");
        }
        return false;
    }

    public boolean has(Column column) {
        return header.cells(column).length > 0;
    }

    /** The cell of a column that cannot be compound, or -1 if it is absent. */
    public int cell(Column column) {
        int[] cells = header.cells(column);
        if (cells.length > 1) {
            throw BadTableException.of("?" + column.parameter() + "= takes one column.");
        }
        return cells.length == 0 ? -1 : cells[0];
    }

    public int[] cells(Column column) {
        return header.cells(column);
    }

    /** The cell with this header, or -1. */
    public int find(String name) {
        int[] found = header.find(name);
        return found.length == 1 ? found[0] : -1;
    }

    public String nameOf(int cell) {
        return header.names().get(cell);
    }

    /** Whether the cell is absent or empty. */
    public boolean isBlank(int cell) {
        return cell < 0 || row.from(cell) == row.to(cell);
    }

    /** Whether the cell is blank, or holds a word by which tools mark a missing value. */
    public boolean isMissing(int cell) {
        return isBlank(cell)
                || (row.text()[row.from(cell)] >= 'A' && row.get(cell).matches("(?i)na|nan|n/a|null|none|\\\\N"));
    }

    public String text(int cell) {
        return row.get(cell);
    }

    /** A finite number, or NaN after recording a fault. */
    public double number(int cell) {
        double value = tryNumber(cell);
        if (!(Math.abs(value) <= Numbers.LARGEST)) {
            fault(
                    cell,
                    isBlank(cell)
                            ? "The cell is empty. It must hold a number."
                            : Findings.quote(text(cell))
                                    + (Double.isFinite(value)
                                            ? " is too large. Numbers must lie within ±1e100."
                                            : " is not a finite number."));
            return Double.NaN;
        }
        return value;
    }

    /** A blank cell is false. */
    public boolean flag(int cell) {
        if (isBlank(cell)) {
            return false;
        }
        char first = row.text()[row.from(cell)];
        if (row.to(cell) - row.from(cell) == 1 && (first == '0' || first == '1')) {
            return first == '1';
        }
        return switch (text(cell).toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "wahr", "vrai", "verdadero" -> true;
            case "false", "f", "no", "n", "falsch", "faux", "falso" -> false;
            default -> {
                double value = tryNumber(cell);
                if (value != 0 && value != 1) {
                    fault(cell, Findings.quote(text(cell)) + " is not a flag. Write 1 or 0, true or false, yes or no.");
                }
                yield value == 1;
            }
        };
    }

    public void fault(int cell, String detail) {
        findings.fault(row.line(), nameOf(cell), detail);
    }

    /** Records a fault in an earlier row, counted from 0. */
    public void fault(int index, Column column, String detail) {
        findings.fault(lineOf(index), has(column) ? nameOf(cells(column)[0]) : column.name(), detail);
    }

    /** The line on which a row began. */
    public long lineOf(int index) {
        return lines.get(index);
    }

    /** The rows read so far. */
    public int size() {
        return lines.size();
    }

    /** Claims memory for the current row's values, a block of rows at a time. */
    public void reserve(int bytesPerRow) {
        if (lines.size() % Ints.BLOCK == 1) {
            memory.accept((long) bytesPerRow * Ints.BLOCK);
        }
    }

    public Findings findings() {
        return findings;
    }

    public Limits limits() {
        return limits;
    }

    public Reading reading() {
        return new Reading(
                rows.format() + (formats == null ? "" : formats.packing()), header.mapping(), header.ignored());
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(formats == null ? rows : formats);
    }

    double tryNumber(int cell) {
        return numbers.parse(row, cell, nameOf(cell));
    }

    Row row() {
        return row;
    }

    Hints hints() {
        return hints;
    }

    LongConsumer memory() {
        return memory;
    }

    boolean isCanonical() {
        return formats == null;
    }

    private boolean advance() {
        try {
            for (int blank = 0; rows.next(row); blank++) {
                if (!row.isBlankFrom(0)) {
                    return true;
                } else if (blank > MOST_BLANK_ROWS) {
                    throw BadTableException.at(
                            row.line(), null, "The file has more than a million empty rows in a run.");
                }
            }
            return false;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private Header findHeader(List<Column> columns) {
        Header best = null;
        int titles = 0;
        for (int tried = 0; tried < HEADER_SEARCH && advance(); tried++) {
            Header candidate = new Header(row.cells(), row.line(), columns, hints.columns());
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
        }
        throw best == null
                ? BadTableException.at(1, null, "The file is empty.")
                : new BadTableException(best.faults(), false);
    }

    private static BadTableException unreadable(IOException e) {
        return BadTableException.of(
                e instanceof CharacterCodingException
                        ? "The text is not valid in its encoding. Name it, as in ?encoding=windows-1252."
                        : "The file is damaged or was cut off before its end. Send it again.");
    }
}
