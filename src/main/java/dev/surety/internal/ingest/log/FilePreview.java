package dev.surety.internal.ingest.log;

import dev.surety.table.Column;
import dev.surety.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;

/** A log file's columns with a few of their values, from its first rows. */
public record FilePreview(List<ColumnValues> columns, List<List<String>> firstRows) {
    private static final int SHOWN_ROWS = 5;
    private static final int ROWS = 200;
    private static final int SAMPLES = 4;
    private static final int MOST_COLUMNS = 200;

    /**
     * Holds a column's header and some of its values.
     *
     * @param recognised the parameter whose column it is taken for unasked, or empty
     */
    public record ColumnValues(String header, List<String> samples, String recognised) {}

    /** These are a log's columns with none required, for a file in which no action or reward is recognised. */
    public static final List<Column> NONE_REQUIRED = LogColumns.ALL.stream()
            .map(column -> new Column(column.parameter(), false, column.names(), column.shared()))
            .toList();

    public static FilePreview of(Table table) {
        List<String> headers = table.headers().stream().limit(MOST_COLUMNS).toList();
        List<Set<String>> samples = headers.stream()
                .<Set<String>>map(header -> new LinkedHashSet<>())
                .toList();
        List<List<String>> firstRows = new ArrayList<>();
        while (table.size() < ROWS && table.next()) {
            if (firstRows.size() < SHOWN_ROWS) {
                firstRows.add(IntStream.range(0, headers.size())
                        .filter(cell -> !headers.get(cell).isEmpty())
                        .mapToObj(cell -> StringUtils.abbreviate(table.current().text(cell), 200))
                        .toList());
            }
            for (int cell = 0; cell < headers.size(); cell++) {
                if (samples.get(cell).size() < SAMPLES && !table.current().isBlank(cell)) {
                    samples.get(cell).add(StringUtils.abbreviate(table.current().text(cell), 200));
                }
            }
        }
        return new FilePreview(
                IntStream.range(0, headers.size())
                        .filter(cell -> !headers.get(cell).isEmpty())
                        .mapToObj(cell -> new ColumnValues(
                                headers.get(cell), List.copyOf(samples.get(cell)), recognised(table, cell)))
                        .toList(),
                firstRows);
    }

    private static String recognised(Table table, int cell) {
        return Stream.concat(LogColumns.ALL.stream(), NONE_REQUIRED.stream())
                .filter(column -> ArrayUtils.contains(table.cells(column), cell))
                .map(Column::parameter)
                .findFirst()
                .orElse("");
    }
}
