package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.internal.format.FormatDetector;
import dev.surety.internal.format.csv.CsvRowReader;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.format.window.CellGraph;
import dev.surety.internal.format.window.EpisodeOrder;
import dev.surety.internal.format.window.RowCopy;
import dev.surety.internal.message.Message;
import dev.surety.internal.text.NaMeaning;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A file being read, row by row. A cell that is wrong is recorded as a fault, and reading goes on. */
public final class Table implements Closeable {

    /** A little more than a spreadsheet can hold. */
    private static final int MOST_BLANK_ROWS = 1_100_000;

    private final Findings findings;
    private final Limits limits;
    private final Hints hints;
    private final LongConsumer memory;
    private final @Nullable FormatDetector formats;
    private final RowReader rows;
    private final NaScout scout;
    private final Row row;
    private final Header header;
    private final NumberParser numbers;
    private final Cells current;
    private final LineNumberIndex lines = new LineNumberIndex();
    private Runnable whenSkipped = () -> {};
    private @Nullable RowCopy copy;
    private int kept;
    private long skipped;
    private boolean endsWithEmptyCells;

    private Table(
            RowReader rows,
            @Nullable FormatDetector formats,
            List<Column> columns,
            Hints hints,
            Derivations derivations,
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
        this.numbers = new NumberParser(hints.decimal(), rows.suggestsDecimalComma());
        this.scout = new NaScout(rows, formats == null ? NaMeaning.NULL : hints.na(), findings, memory);
        this.header = HeaderSearch.find(row, this::advance, columns, hints, derivations, findings);
        this.current = new Cells(row, header, numbers, findings, scout);
        scout.watch(header);
    }

    /**
     * Opens an upload in any format.
     *
     * @param memory is told how many more bytes the reading is about to keep, and throws if that is too many
     */
    public static Table open(InputStream in, List<Column> columns, Hints hints, Limits limits, LongConsumer memory) {
        return open(in, columns, hints, Derivations.NONE, limits, memory);
    }

    /** Opens a table with computed columns, and with only the rows that the filter keeps. */
    public static Table open(
            InputStream in,
            List<Column> columns,
            Hints hints,
            Derivations derivations,
            Limits limits,
            LongConsumer memory) {
        Findings findings = new Findings();
        FormatDetector formats = new FormatDetector(
                hints,
                limits,
                findings,
                new PartFaults(findings),
                memory,
                names -> new Header(names, 0, columns, hints.columns(), derivations).score());
        try {
            return new Table(formats.open(in), formats, columns, hints, derivations, limits, memory, findings);
        } catch (IOException | RuntimeException e) {
            IOUtils.closeQuietly(formats);
            throw e instanceof IOException broken ? BadTableException.unreadable(broken) : (RuntimeException) e;
        }
    }

    /** Opens canonical CSV, in which nothing is guessed, changed or limited. */
    public static Table canonical(InputStream in, List<Column> columns) throws IOException {
        return new Table(
                new CsvRowReader(new InputStreamReader(in, UTF_8), ',', UTF_8::name),
                null,
                columns,
                new Hints(Map.of(), UTF_8, Hints.DecimalMark.POINT, null, null),
                Derivations.NONE,
                Limits.NONE,
                bytes -> {},
                new Findings());
    }

    /** Moves to the next row. At the end it throws if there was any fault, or no row. */
    public boolean next() {
        if (!(copy == null ? nextKept() : copy.next(row))) {
            numbers.requireUnambiguous(findings);
            findings.requireNoFaults();
            current.derived().reportFilter(findings, skipped > 0 && lines.size() == 0);
            if (lines.size() == 0) {
                throw BadTableException.at(2, null, "The file has a header but no rows.");
            }
            return false;
        }
        if (header.names().size() > header.width()) {
            if (copy != null) {
                current.derived().beginRow(lines.size());
            }
            current.derived().appendTo(row, cell -> true);
        }
        lines.add(row.line());
        return true;
    }

    /** Returns what each cell reads, on its own row and on others. */
    public CellGraph graph() {
        return header.graph();
    }

    /** Reads the whole file ahead of the first {@link #next}, so that computed columns can read other rows of their episode. */
    public void computeWindows(EpisodeOrder order) {
        copy = Rereading.copy(this, order, this::nextKept);
        Rereading.workOut(this, order, copy);
    }

    /** Moves to the file's next row that the filter keeps. */
    private boolean nextKept() {
        int width = header.width();
        while (advance()) {
            if (rows.isRagged()) {
                row.pad(width);
            }
            if (row.size() == width || (row.size() > width && row.isBlankFrom(width))) {
                if (kept + skipped >= limits.rows()) {
                    throw BadTableException.pastLimit("rows", limits.rows(), "rows");
                }
                if (!isKept()) {
                    continue;
                }
                kept++;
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
        return false;
    }

    private boolean isKept() {
        if (header.filter() == null && header.names().size() == header.width()) {
            return true;
        }
        row.keep(header.width());
        DerivedCells derived = current.derived();
        derived.beginRow(kept);
        if (!derived.isKept()) {
            skipped++;
            whenSkipped.run();
            return false;
        }

        return true;
    }

    /** Runs on each row that the filter drops. Only {@link #labelOf} can read such a row. */
    public void whenSkipped(Runnable listener) {
        whenSkipped = listener;
    }

    /**
     * Returns, once all is read, whether the last row was followed by one of empty cells, which is more than an empty
     * line.
     */
    public boolean endsWithEmptyCells() {
        return endsWithEmptyCells;
    }

    /** Returns the number of rows that the filter has dropped. */
    public long skipped() {
        return skipped;
    }

    /** Returns the current row's cell as a label. */
    public String labelOf(int cell) {
        String label = cell < header.width()
                ? row.get(cell)
                : current.derived().get(cell).label().strip();
        boolean decimalComma = hints.decimal() == Hints.DecimalMark.COMMA && label.matches("-?\\d+,\\d+");
        return LabelRules.normalise(decimalComma ? label.replace(',', '.') : label);
    }

    /** Returns the cells, and all that they are computed from. */
    public BitSet lineage(int... cells) {
        BitSet all = new BitSet();
        Arrays.stream(cells).flatMap(header::lineage).forEach(all::set);
        return all;
    }

    public boolean isComputed(int cell) {
        return header.isComputed(cell);
    }

    /** Returns the cells that the filter reads. */
    public int[] filterCells() {
        Header.Derived filter = header.filter();
        return filter == null ? new int[0] : filter.sources().clone();
    }

    /** Returns what NA means in each of the file's columns that a formula reads or a shared column holds. */
    public Map<String, NaMeaning> naByColumn() {
        return header.valueCells()
                .boxed()
                .collect(Collectors.toMap(this::nameOf, scout::meaningIn, (first, same) -> first, TreeMap::new));
    }

    /** Returns the number of cells in a row: those of the file, and the derived ones. */
    public int cellCount() {
        return header.names().size();
    }

    /** Returns the file's own headers. */
    public List<String> headers() {
        return List.copyOf(header.names().subList(0, header.width()));
    }

    /** Returns the current row's cells. It is the same object for every row. */
    public Cells current() {
        return current;
    }

    public boolean has(Column column) {
        return header.cells(column).length > 0;
    }

    /** Returns the cell of a column that cannot be compound, or -1 if it is absent. */
    public int cell(Column column) {
        int[] cells = header.cells(column);
        if (cells.length > 1) {
            throw BadTableException.of(Message.of("%s takes one column.", Message.parameter(column.parameter())));
        }
        return cells.length == 0 ? -1 : cells[0];
    }

    public int[] cells(Column column) {
        return header.cells(column);
    }

    /** Returns the names of the column's cells as the caller spelt them, or else as the file does. */
    public List<String> namesOf(Column column) {
        return header.namesOf(column);
    }

    /** Returns the cells that have a header and belong to no column, or only to shared ones. */
    public int[] ignoredCells() {
        return header.ignoredCells();
    }

    /** Returns the cell with this header, or -1. */
    public int find(String name) {
        int[] found = header.find(name);
        return found.length == 1 ? found[0] : -1;
    }

    public String nameOf(int cell) {
        return header.names().get(cell);
    }

    /** Records a fault in an earlier row, counted from 0. */
    public void fault(int index, Column column, String detail) {
        fault(index, column, Message.plain(detail));
    }

    public void fault(int index, Column column, Message detail) {
        findings.fault(lineOf(index), has(column) ? nameOf(cells(column)[0]) : column.name(), detail);
    }

    public long lineOfHeader() {
        return header.line();
    }

    /** Returns the line on which a row began. */
    public long lineOf(int index) {
        return lines.get(index);
    }

    /** Returns the number of rows read so far. */
    public int size() {
        return lines.size();
    }

    /** Claims memory for the current row's values, a block of rows at a time. */
    public void reserve(int bytesPerRow) {
        if (lines.size() % Ints.BLOCK == 1) {
            memory.accept((long) bytesPerRow * Ints.BLOCK);
        }
    }

    /** Claims memory that the reading is about to keep, and throws if that is too much. */
    public void claim(long bytes) {
        memory.accept(bytes);
    }

    public Findings findings() {
        return findings;
    }

    public Limits limits() {
        return limits;
    }

    public Layout layout() {
        return new Layout(
                rows.format() + (formats == null ? "" : formats.packing()), header.mapping(), header.ignored());
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(formats == null ? rows : formats, copy);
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
            endsWithEmptyCells = false;
            for (int blank = 0; scout.next(row); blank++) {
                endsWithEmptyCells |= row.size() > 1;
                if (!row.isBlankFrom(0)) {
                    return true;
                } else if (blank > MOST_BLANK_ROWS) {
                    throw BadTableException.at(
                            row.line(), null, "The file has more than a million empty rows in a run.");
                }
            }
            return false;
        } catch (IOException e) {
            throw BadTableException.unreadable(e);
        }
    }
}
