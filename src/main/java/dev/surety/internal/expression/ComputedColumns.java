package dev.surety.internal.expression;

import dev.surety.table.ColumnNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The columns that an upload computed, read back from its parameter {@code compute} in the canonical spelling.
 *
 * @param names each column may read those before it, and hides a column of the same name
 */
public record ComputedColumns(List<String> names, List<Expression> formulas) {
    public static ComputedColumns of(Map<String, String> parameters) {
        List<String[]> definitions = Expression.split(parameters.getOrDefault("compute", "")).stream()
                .map(definition -> definition.split(":", 2))
                .toList();
        return new ComputedColumns(
                definitions.stream().map(parts -> parts[0]).toList(),
                definitions.stream()
                        .map(parts -> Expression.parseForFile(parts[parts.length - 1]))
                        .toList());
    }

    /** Returns whether a column of this name calls {@code lead}, itself or through other computed columns. */
    public boolean readsAhead(String name) {
        List<String> ahead = new ArrayList<>();
        for (int place = 0; place < names.size(); place++) {
            ColumnNames earlier = new ColumnNames(List.copyOf(ahead));
            Expression formula = formulas.get(place);
            if (formula.readsAhead() || formula.columns().stream().anyMatch(read -> earlier.find(read).length > 0)) {
                ahead.add(names.get(place));
            }
        }
        return new ColumnNames(ahead).find(name).length > 0;
    }
}
