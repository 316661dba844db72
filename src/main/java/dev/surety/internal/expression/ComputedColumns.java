package dev.surety.internal.expression;

import dev.surety.table.ColumnNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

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

    /** Returns the place of the last column of this name among the first so many, or -1. */
    public int placeOf(String name, int before) {
        int[] found = new ColumnNames(names.subList(0, before)).find(name);
        return found.length == 0 ? -1 : found[found.length - 1];
    }

    /** Returns whether a column of this name calls {@code lead}, itself or through other computed columns. */
    public boolean readsAhead(String name) {
        List<String> ahead = new ArrayList<>();
        for (int place = 0; place < names.size(); place++) {

            Expression formula = formulas.get(place);
            if (formula.readsAhead() || formula.columns().stream().anyMatch(read -> isAmong(ahead, read))) {
                ahead.add(names.get(place));
            }
        }
        return isAmong(ahead, name);
    }

    /**
     * Returns whether a column may hold earlier actions or outcomes: it is made with {@code times} or {@code lag}, itself or
     * through other computed columns, from anything but features that hold none.
     */
    public boolean remembersOutcomes(String name, List<String> features) {
        List<String> remembering = new ArrayList<>();
        for (int place = 0; place < names.size(); place++) {
            Expression formula = formulas.get(place);
            if (formula.columns().stream().anyMatch(read -> isAmong(remembering, read))
                    || formula.windows().stream()
                            .flatMap(window -> window.operand().ownColumns().stream())
                            .anyMatch(read -> !isAmong(features, read.name()))) {
                remembering.add(names.get(place));
            }
        }
        return isAmong(remembering, name);
    }

    /**
     * Returns whether a name refers to one of the columns. A name such as {@code next.spend} may stand for a part of a
     * nested value.
     */
    private static boolean isAmong(List<String> columns, String name) {
        ColumnNames known = new ColumnNames(columns);
        return IntStream.rangeClosed(1, name.length())
                .filter(end -> end == name.length() || name.charAt(end) == '.' || name.charAt(end) == '[')
                .anyMatch(end -> known.find(name.substring(0, end)).length > 0);
    }
}
