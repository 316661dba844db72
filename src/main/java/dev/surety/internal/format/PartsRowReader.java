package dev.surety.internal.format;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Fault;
import dev.surety.table.Findings;
import dev.surety.table.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads several files as one table. Lines are counted through all of them, and a fault is traced back to its part. */
final class PartsRowReader implements RowReader {

    private static final int MOST_NAMED = 200;

    private final List<String> names;
    private final Opener opener;
    private final Limits limits;
    private final FaultRewriter faults;
    private final Row source;
    private final List<String> header = new ArrayList<>();

    /** Maps the number of lines before each opened part to that part's name. */
    private final NavigableMap<Long, String> starts = new TreeMap<>();

    private final int firstIndex;
    private final String format;
    private final boolean decimalComma;
    private final boolean sparse;
    private @Nullable Part part;
    private int index;
    private int[] places = new int[0];
    private List<String> folderValues = List.of();
    private int width;
    private long before;
    private long last;
    private boolean headed;

    /** A part's reader, and what must be closed after it. */
    record Part(RowReader rows, Closeable resources, String packing) {}

    interface Opener {
        /**
         * Opens the part at an index.
         *
         * @param again whether the part's size has been counted already
         */
        Part open(int index, boolean again) throws IOException;
    }

    PartsRowReader(List<String> names, Opener opener, Limits limits, FaultRewriter faults) {
        this.faults = faults;
        this.names = names;
        this.opener = opener;
        this.limits = limits;
        this.source = new Row(limits.columns());
        try {
            List<String> columns = inPart(() -> open(false));
            // Spark writes a file even for a partition without rows.
            while (width == 0 && index + 1 < names.size()) {
                index++;
                columns = inPart(() -> open(false));
            }
            header.addAll(columns);
            firstIndex = index;
            Part first = requireNonNull(part);
            format = first.rows().format() + first.packing() + (names.size() > 1 ? ", " + names.size() + " parts" : "");
            decimalComma = first.rows().suggestsDecimalComma();
            sparse = first.rows().omitsEmptyColumns();
            if (sparse) {
                gatherColumns();
            }
            inPart(() -> begin(true));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        faults.rewriteRecorded(this::trace);
    }

    @Override
    public boolean next(Row row) {
        if (!headed) {
            headed = true;
            row.begin(1);
            header.forEach(row::add);
            return true;
        }
        while (part != null) {
            RowReader rows = part.rows();
            if (inPart(() -> rows.next(source))) {
                return inPart(() -> copy(row, rows));
            }
            close();
            before = last;
            if (++index < names.size()) {
                inPart(() -> begin(false));
            }
        }
        return false;
    }

    @Override
    public String format() {
        return format;
    }

    @Override
    public boolean suggestsDecimalComma() {
        return decimalComma;
    }

    @Override
    public void close() {
        if (part != null) {
            IOUtils.closeQuietly(part.resources());
            part = null;
        }
    }

    /**
     * Collects the columns of all parts. Spark leaves a null out of JSON, so a part may lack a column that others have.
     */
    private void gatherColumns() {
        Set<String> all = new LinkedHashSet<>(header);
        for (index = firstIndex + 1; index < names.size(); index++) {
            all.addAll(inPart(() -> open(false)));
            if (all.size() > limits.columns()) {
                throw BadTableException.pastLimit("columns", limits.columns(), "columns");
            }
        }
        index = firstIndex;
        header.clear();
        header.addAll(all);
    }

    /** Opens the current part, and gives its header with the columns of its folders at the end. */
    private List<String> open(boolean again) throws IOException {
        close();
        part = opener.open(index, again);
        boolean more = part.rows().next(source);
        for (int line = 0; more && line < RowReader.HEADER_WITHIN_LINES && source.isBlankFrom(0); line++) {
            more = part.rows().next(source);
        }
        List<String> columns = new ArrayList<>(more ? source.cells() : List.of());
        width = columns.size();
        List<String> values = new ArrayList<>();
        Parts.partition(names.get(index)).forEach((column, value) -> {
            if (!columns.contains(column)) {
                columns.add(column);
                values.add(value);
            }
        });
        folderValues = values;
        return columns;
    }

    private boolean begin(boolean first) throws IOException {
        List<String> columns = open(first || sparse);
        if (width == 0) {
            return false;
        }
        RowReader rows = requireNonNull(part).rows();
        boolean inOrder = columns.equals(header);
        if (!inOrder && !(sparse && rows.omitsEmptyColumns())) {
            requireSameColumns(columns);
        }
        if (rows.suggestsDecimalComma() != decimalComma) {
            throw BadTableException.of("It is saved in another way than " + quote(names.get(firstIndex))
                    + ", which may change its numbers. Save all parts alike.");
        }
        places = new int[header.size()];
        for (int cell = 0; cell < places.length; cell++) {
            places[cell] = inOrder ? cell : columns.indexOf(header.get(cell));
        }
        starts.put(before, names.get(index));
        last = before + source.line();
        return true;
    }

    private void requireSameColumns(List<String> columns) {
        String lacking = difference(header, columns);
        String extra = difference(columns, header);
        if (!lacking.isEmpty()
                || !extra.isEmpty()
                || Set.copyOf(columns).size() != header.size()
                || columns.size() != header.size()) {
            throw BadTableException.of("Its columns differ from those of " + quote(names.get(firstIndex)) + "."
                    + (lacking.isEmpty() ? "" : " It lacks " + lacking + ".")
                    + (extra.isEmpty() ? "" : " It adds " + extra + ".")
                    + " A zip archive must hold the parts of one table, each with its header.");
        }
    }

    private boolean copy(Row row, RowReader rows) {
        last = before + source.line();
        row.begin(last);
        if (source.isBlankFrom(0)) {
            return true;
        } else if (rows.isRagged()) {
            source.pad(width);
        }
        if (source.size() < width || !source.isBlankFrom(width)) {
            throw BadTableException.at(
                    source.line(),
                    null,
                    "The row has %d cells, and the header has %d.".formatted(source.size(), width));
        }
        for (int place : places) {
            if (place < 0 || place >= width) {
                row.add(place < 0 ? "" : folderValues.get(place - width));
            } else {
                row.add(source.text(), source.from(place), source.to(place) - source.from(place));
            }
        }
        return true;
    }

    private Fault trace(Fault fault) {
        Long line = fault.line();
        Map.Entry<Long, String> start = line == null ? null : starts.lowerEntry(line);
        return line == null || start == null ? fault : named(fault, start.getValue(), line - start.getKey());
    }

    private <T> T inPart(IOSupplier<T> step) {
        String name = names.get(index);
        try {
            return step.get();
        } catch (BadTableException e) {
            throw faults.rewritten(e, fault -> named(fault, name, fault.line()));
        } catch (IOException e) {
            throw faults.rewritten(faults.unreadable(e), fault -> named(fault, name, fault.line()));
        }
    }

    private static Fault named(Fault fault, String part, @Nullable Long line) {
        Message named = Message.of("In %s: %s", quote(part), fault.message());
        return new Fault(named.toString(), line, fault.column(), named);
    }

    /** Parts differ near the ends of their long names, which the usual quoting would cut off. */
    private static String quote(String name) {
        return '"' + StringUtils.abbreviateMiddle(name, "…", MOST_NAMED).replaceAll("[\\p{Cntrl}\\p{Cs}]", "?") + '"';
    }

    private static String difference(List<String> these, List<String> those) {
        Set<String> others = Set.copyOf(those);
        return these.stream()
                .filter(name -> !others.contains(name))
                .limit(5)
                .map(Findings::quote)
                .collect(joining(", "));
    }
}
