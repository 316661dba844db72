package dev.surety.table;

import static java.util.stream.Collectors.joining;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Matches a file's headers to the columns wanted. Case, spaces and punctuation do not count. */
final class Header {

    private final List<String> names;
    private final List<String> folded;
    private final long line;
    private final Map<Column, int[]> cells = new LinkedHashMap<>();
    private final List<Fault> faults = new ArrayList<>();

    Header(List<String> names, long line, List<Column> columns, Map<String, String> mapping) {
        this.names = names;
        this.folded = names.stream().map(Header::fold).toList();
        this.line = line;
        for (Column column : columns) {
            String mapped = mapping.get(column.parameter());
            if (mapped != null && !mapped.isBlank()) {
                map(column, mapped);
            }
        }
        for (Column column : columns) {
            if (mapping.getOrDefault(column.parameter(), "").isBlank()) {
                recognise(column, !mapping.containsKey(column.parameter()));
            }
        }
    }

    static String fold(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** How much this row looks like the header. */
    int score() {
        return cells.size() + (faults.isEmpty() ? 100 : 0);
    }

    List<Fault> faults() {
        return faults;
    }

    List<String> names() {
        return names;
    }

    /** The column's cells: none if it is absent, several for a compound label. */
    int[] cells(Column column) {
        return cells.getOrDefault(column, new int[0]);
    }

    Map<String, String> mapping() {
        Map<String, String> mapping = new LinkedHashMap<>();
        cells.forEach((column, found) -> mapping.put(
                column.parameter(), Arrays.stream(found).mapToObj(names::get).collect(joining(","))));
        return mapping;
    }

    List<String> ignored() {
        return Arrays.stream(ignoredCells()).mapToObj(names::get).toList();
    }

    int[] ignoredCells() {
        return IntStream.range(0, names.size())
                .filter(cell -> !isUsed(cell) && !names.get(cell).isEmpty())
                .toArray();
    }

    /** The cells with this header: those spelt exactly so, if there are any. */
    int[] find(String name) {
        int[] exact = IntStream.range(0, names.size())
                .filter(cell -> names.get(cell).equals(name))
                .toArray();
        String key = fold(name);
        return exact.length > 0 || key.isEmpty()
                ? exact
                : IntStream.range(0, names.size())
                        .filter(cell -> folded.get(cell).equals(key))
                        .toArray();
    }

    private void map(Column column, String mapped) {
        List<String> parts = names.contains(mapped)
                ? List.of(mapped)
                : Arrays.stream(mapped.split(",", -1)).map(String::strip).toList();
        IntArrayList found = new IntArrayList();
        for (String part : parts) {
            int[] matches = find(part);
            if (matches.length == 1) {
                found.add(matches[0]);
            } else {
                faults.add(new Fault(
                        "?%s= names the column %s, which the header has %s. %s"
                                .formatted(
                                        column.parameter(),
                                        Findings.quote(part),
                                        matches.length == 0 ? "not" : "more than once",
                                        listing()),
                        line,
                        part));
            }
        }
        if (found.size() == parts.size()) {
            cells.put(column, found.toIntArray());
        }
    }

    private void recognise(Column column, boolean allowed) {
        for (String name : allowed ? column.names() : List.<String>of()) {
            String key = fold(name);
            int[] matches = IntStream.range(0, names.size())
                    .filter(cell -> folded.get(cell).equals(key) && !isUsed(cell))
                    .toArray();
            if (matches.length > 1) {
                faults.add(new Fault(
                        "Both %s and %s could be the %s column. Remove one, or pick it with ?%s=."
                                .formatted(
                                        Findings.quote(names.get(matches[0])),
                                        Findings.quote(names.get(matches[1])),
                                        column.name(),
                                        column.parameter()),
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
                    "There is no %s column. Add it, or name the column that holds it with ?%s=. %s"
                            .formatted(column.name(), column.parameter(), listing()),
                    line,
                    column.name()));
        }
    }

    private boolean isUsed(int cell) {
        return cells.values().stream().flatMapToInt(Arrays::stream).anyMatch(used -> used == cell);
    }

    private String listing() {
        return "The header has " + names.stream().limit(15).map(Findings::quote).collect(joining(", "))
                + (names.size() > 15 ? " and more." : ".");
    }
}
