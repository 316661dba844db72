package dev.surety.cli.warehouse;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.surety.internal.ingest.log.LogColumns;
import dev.surety.table.Derivations;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import dev.surety.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Which of a query's columns an upload would read, and as what. The upload's own reader finds that from their names alone. */
final class MappedColumns {
    private final List<ResultColumn> columns;
    private final Table table;

    MappedColumns(List<ResultColumn> columns, Hints hints, Derivations derivations) throws IOException {
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        try (CsvWriter csv = Database.csvWriter(header)) {
            csv.writeRecord(columns.stream().map(ResultColumn::name).toList());
        }
        this.columns = columns;
        this.table = Table.open(
                new ByteArrayInputStream(header.toByteArray()),
                LogColumns.ALL,
                hints,
                derivations,
                Limits.NONE,
                bytes -> {});
        table.close();
    }

    boolean has(String parameter) {
        return cells(parameter).length > 0;
    }

    /** Returns whether a parameter names only columns of the query, and no computed one or part of one. */
    boolean isPlain(String parameter) {
        return Arrays.stream(cells(parameter)).allMatch(cell -> cell < columns.size());
    }

    /** Returns the columns of the query that these parameters name. */
    List<ResultColumn> of(String... parameters) {
        return Arrays.stream(parameters)
                .flatMapToInt(parameter -> Arrays.stream(cells(parameter)))
                .filter(cell -> cell < columns.size())
                .distinct()
                .mapToObj(columns::get)
                .toList();
    }

    /** Returns the columns that play any part, in their order. */
    List<ResultColumn> read() {
        List<String> ignored = table.layout().ignoredColumns();
        return IntStream.range(0, columns.size())
                .filter(cell -> !ignored.contains(table.nameOf(cell)))
                .mapToObj(columns::get)
                .toList();
    }

    /** Returns whether the filter or another parameter reads a column, directly or through a computed one. */
    boolean isReadBeside(String parameter, ResultColumn column) {
        return table.lineage(IntStream.concat(
                                Arrays.stream(table.filterCells()),
                                LogColumns.ALL.stream()
                                        .filter(other -> !other.parameter().equals(parameter))
                                        .flatMapToInt(other -> Arrays.stream(table.cells(other))))
                        .toArray())
                .get(columns.indexOf(column));
    }

    /** Returns the first column of dates that plays no part. */
    Optional<ResultColumn> unreadDate() {
        List<ResultColumn> read = read();
        return columns.stream()
                .filter(column -> column.isDate() && !read.contains(column))
                .findFirst();
    }

    private int[] cells(String parameter) {
        return table.cells(LogColumns.ALL.stream()
                .filter(column -> column.parameter().equals(parameter))
                .findFirst()
                .orElseThrow());
    }
}
