package dev.surety.table;

import static java.util.stream.Collectors.joining;

import dev.surety.internal.format.window.CellGraph;
import dev.surety.internal.format.window.StepNumber;
import dev.surety.internal.format.window.WindowedFormula;
import dev.surety.internal.message.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** Matches a file's headers to the columns wanted. Computed columns and parts of nested ones get cells after the file's. */
final class Header {
    private final ColumnNames names;
    private final int width;
    private final long line;
    private final Map<Column, int[]> cells = new LinkedHashMap<>();
    private final Map<Column, List<String>> spellings = new HashMap<>();
    private final List<Derived> derived = new ArrayList<>();
    private final @Nullable Derived filter;
    private final List<Fault> faults = new ArrayList<>();

    /** A formula, and the cell of each column that it reads. */
    record Derived(Formula formula, int[] sources) {}

    Header(
            List<String> headers,
            long line,
            List<Column> columns,
            Map<String, String> mapping,
            Derivations derivations) {
        this.names = new ColumnNames(headers);
        this.width = headers.size();
        this.line = line;
        for (Derivations.Computed computed : derivations.computed()) {
            Derived cell = bindComputed(computed.formula(), columns, mapping);
            Arrays.stream(names.find(computed.name())).forEach(names::hide);
            names.add(computed.name());
            derived.add(cell);
        }
        this.filter = derivations.filter() == null ? null : bind(derivations.filter(), "where");
        for (Column column : columns) {
            String mapped = mapping.get(column.parameter());
            if (mapped != null && !mapped.isBlank()) {
                map(column, mapped);
            }
        }
        for (Column column : columns) {
            if (column.shared() && !mapping.containsKey(column.parameter())) {
                recogniseByPrefix(column);
            } else if (mapping.getOrDefault(column.parameter(), "").isBlank()) {
                recognise(column, !mapping.containsKey(column.parameter()));
            }
        }
    }

    /** Returns how much this row looks like the header. */
    int score() {
        return cells.size() + (faults.isEmpty() ? 100 : 0);
    }

    List<Fault> faults() {
        return faults;
    }

    /** Returns the names of the file's columns, and then those of the derived ones. */
    List<String> names() {
        return names.all();
    }

    long line() {
        return line;
    }

    /** Returns how many cells the file's own rows have. */
    int width() {
        return width;
    }

    Derived derived(int cell) {
        return derived.get(cell - width);
    }

    @Nullable
    Derived filter() {
        return filter;
    }

    /** Returns the column's cells: none if it is absent, several for a compound label. */
    int[] cells(Column column) {
        return cells.getOrDefault(column, new int[0]);
    }

    List<String> namesOf(Column column) {
        return spellings.getOrDefault(
                column, Arrays.stream(cells(column)).mapToObj(names()::get).toList());
    }

    /** Returns the cell, and all that it is computed from. A part of a nested value counts as a column of its own. */
    IntStream lineage(int cell) {
        BitSet found = new BitSet();
        for (int next = cell; next >= 0; next = found.previousSetBit(next - 1)) {
            found.set(next);
            if (isComputed(next)) {
                Arrays.stream(derived(next).sources()).forEach(found::set);
            }
        }
        return found.stream();
    }

    boolean isComputed(int cell) {
        return cell >= width && !(derived(cell).formula() instanceof NestedPath);
    }

    Map<String, String> mapping() {
        Map<String, String> mapping = new LinkedHashMap<>();
        cells.forEach((column, found) -> mapping.put(
                column.parameter(), Arrays.stream(found).mapToObj(names()::get).collect(joining(","))));
        return mapping;
    }

    /** Returns the names of the columns that play no part at all, not even in a formula. */
    List<String> ignored() {
        BitSet read = new BitSet();
        Stream.concat(
                        cells.values().stream(),
                        Stream.concat(derived.stream(), Stream.ofNullable(filter))
                                .map(Derived::sources))
                .flatMapToInt(Arrays::stream)
                .forEach(read::set);
        return Arrays.stream(ignoredCells())
                .filter(cell -> !read.get(cell))
                .mapToObj(names()::get)
                .toList();
    }

    /** Returns the file's cells that a formula reads, or that a shared column holds. */
    IntStream valueCells() {
        return Stream.concat(
                        cells.entrySet().stream()
                                .filter(entry -> entry.getKey().shared())
                                .map(Map.Entry::getValue),
                        Stream.concat(derived.stream(), Stream.ofNullable(filter))
                                .map(Derived::sources))
                .flatMapToInt(Arrays::stream)
                .filter(cell -> cell < width)
                .distinct();
    }

    int[] ignoredCells() {
        return IntStream.range(0, width)
                .filter(cell -> !isUsed(cell) && !names().get(cell).isEmpty())
                .toArray();
    }

    int[] find(String name) {
        return names.find(name);
    }

    /** Returns what each cell reads. The header must have no faults. */
    CellGraph graph() {
        CellGraph graph = new CellGraph();
        IntStream.range(0, width).forEach(cell -> graph.add());
        for (Derived cell : derived) {
            if (cell.formula() instanceof NestedPath) {
                graph.addPartOf(cell.sources()[0]);
            } else {
                graph.add(cell.formula(), cell.sources());
            }
        }
        return graph;
    }

    /**
     * Binds a computed column's formula to the cells that it reads. Where no column has the name, step counts the
     * earlier rows, and on other rows action and reward stand for their columns.
     */
    private Derived bindComputed(Formula formula, List<Column> columns, Map<String, String> mapping) {
        int[] sources = new int[formula.columns().size()];
        for (int place = 0; place < sources.length; place++) {
            String name = formula.columns().get(place);
            boolean absent = names.alike(name).length == 0;
            boolean onOtherRows = formula instanceof WindowedFormula windowed
                    && !ArrayUtils.contains(windowed.columnsIn(WindowedFormula.WHOLE), place);
            if (absent && name.equalsIgnoreCase(StepNumber.NAME)) {
                derived.add(new Derived(new StepNumber(), new int[0]));
                sources[place] = names.add(name);
                names.hide(sources[place]);
            } else {
                sources[place] = resolve(absent && onOtherRows ? headerOf(name, columns, mapping) : name, "compute");
            }
        }
        return new Derived(formula, sources);
    }

    /** Returns the header of the required column that a parameter of this name maps, or else the name. */
    private String headerOf(String name, List<Column> columns, Map<String, String> mapping) {
        return columns.stream()
                .filter(column -> column.required() && column.parameter().equalsIgnoreCase(name))
                .flatMap(column -> mapping.containsKey(column.parameter())
                        ? Stream.of(mapping.get(column.parameter()))
                        : column.names().stream())
                .filter(header -> names.find(header).length == 1)
                .findFirst()
                .orElse(name);
    }

    private Derived bind(Formula formula, String parameter) {
        return new Derived(
                formula,
                formula.columns().stream()
                        .mapToInt(name -> resolve(name, parameter))
                        .toArray());
    }

    private void map(Column column, String mapped) {
        List<String> parts = names().contains(mapped)
                ? List.of(mapped)
                : Arrays.stream(mapped.split(",", -1)).map(String::strip).toList();
        int[] found = parts.stream()
                .mapToInt(part -> resolve(part, column.parameter()))
                .toArray();
        if (Arrays.stream(found).allMatch(cell -> cell >= 0)) {
            spellings.put(column, parts);
            cells.put(column, found);
        }
    }

    /** Returns the cell with this name, or -1 after recording a fault. */
    private int resolve(String name, String parameter) {
        int[] matches = names.find(name);
        if (matches.length == 1) {
            return matches[0];
        }
        for (NestedPath path :
                matches.length == 0 && name.length() < 500 ? NestedPath.readingsOf(name) : List.<NestedPath>of()) {
            int[] whole = names.find(path.column());
            if (whole.length == 1) {
                derived.add(new Derived(path, whole));
                return names.add(name);
            }
        }
        int[] unsigned = names.alike(name);
        faults.add(new Fault(
                matches.length == 0 && unsigned.length > 0
                        ? Message.of(
                                "%s names %s, which differs from the column %s by a sign. To negate a column, add one, as in %s%s.",
                                Message.parameter(parameter),
                                Findings.quote(name),
                                Findings.quote(names().get(unsigned[0])),
                                Message.parameter("compute", "gain:-cost"),
                                new Message.UploadParameter(parameter, "gain", true))
                        : Message.of(
                                "%s names the column %s, which the header has %s. %s",
                                Message.parameter(parameter),
                                Findings.quote(name),
                                matches.length == 0 ? "not" : "more than once",
                                listing()),
                line,
                name));
        return -1;
    }

    /** Maps a column to every header that extends its name, so that canonical content reads back as it was. */
    private void recogniseByPrefix(Column column) {
        int[] found = IntStream.range(0, width)
                .filter(cell -> names().get(cell).startsWith(column.name())
                        && !names().get(cell).equals(column.name()))
                .toArray();
        if (found.length > 0) {
            cells.put(column, found);
        }
    }

    private void recognise(Column column, boolean allowed) {
        for (String name : allowed ? column.names() : List.<String>of()) {
            int[] matches = Arrays.stream(names.alike(name))
                    .filter(cell -> !isUsed(cell))
                    // A name with a colon is Surety's own, so a header that only resembles it means something else.
                    .filter(cell -> !name.contains(":") || names().get(cell).equals(name))
                    .toArray();
            if (matches.length > 1) {
                faults.add(new Fault(
                        Message.of(
                                "Both %s and %s could be the %s column. Remove one, or pick it with %s.",
                                Findings.quote(names().get(matches[0])),
                                Findings.quote(names().get(matches[1])),
                                column.name(),
                                Message.parameter(column.parameter())),
                        line,
                        column.name()));
            }
            if (matches.length > 0) {
                cells.put(column, matches);
                return;
            }
        }
        if (column.required()) {
            faults.add(new Fault(
                    Message.of(
                            "There is no %s column. Add it, or name the column that holds it with %s. %s",
                            column.name(), Message.parameter(column.parameter()), listing()),
                    line,
                    column.name()));
        }
    }

    private boolean isUsed(int cell) {
        return cells.entrySet().stream()
                .anyMatch(entry -> !entry.getKey().shared() && ArrayUtils.contains(entry.getValue(), cell));
    }

    private String listing() {
        return "The header has " + names.listing();
    }
}
