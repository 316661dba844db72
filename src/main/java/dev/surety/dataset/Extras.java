package dev.surety.dataset;

import dev.surety.table.Cells;
import dev.surety.table.Column;
import dev.surety.table.Table;
import dev.surety.table.ValueColumn;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * A stored log's features, metrics and scores, by name in rising order. Their rows are the log's.
 */
public record Extras(
        Map<String, ValueColumn> features, Map<String, ValueColumn> metrics, Map<String, ValueColumn> scores) {
    public static final Extras NONE = new Extras(Map.of(), Map.of(), Map.of());

    Extras at(int[] rows) {
        UnaryOperator<Map<String, ValueColumn>> pick = columns -> {
            Map<String, ValueColumn> picked = new LinkedHashMap<>();
            columns.forEach((name, column) -> picked.put(name, column.at(rows)));
            return picked;
        };
        return new Extras(pick.apply(features), pick.apply(metrics), pick.apply(scores));
    }

    /** Reads them from canonical rows. */
    static final class Loader {
        private final Table table;
        private final List<Runnable> readers = new ArrayList<>();
        final Extras extras;

        Loader(Table table) {
            this.table = table;
            this.extras =
                    new Extras(columns(LogColumns.FEATURES), columns(LogColumns.METRICS), columns(LogColumns.SCORES));
        }

        void read() {
            for (Runnable reader : readers) {
                reader.run();
            }
        }

        private Map<String, ValueColumn> columns(Column role) {
            Map<String, ValueColumn> columns = new LinkedHashMap<>();
            for (int cell : table.cells(role)) {
                ValueColumn values = new ValueColumn(bytes -> {});
                columns.put(table.nameOf(cell).substring(role.name().length()), values);
                readers.add(() -> read(cell, values));
            }
            return columns;
        }

        private void read(int cell, ValueColumn values) {
            Cells current = table.current();
            double number = current.storedNumber(cell);
            if (Double.isNaN(number)) {
                values.add(current.text(cell));
            } else {
                values.add(number);
            }
        }
    }
}
