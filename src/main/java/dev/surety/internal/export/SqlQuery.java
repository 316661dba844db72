package dev.surety.internal.export;

import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** One SELECT that adds columns to a table, by way of named expressions that do not show in its result. */
final class SqlQuery {
    private static final String PREFIX = "surety_";
    private static final String SOURCE = PREFIX + "source";
    private static final String ROW = PREFIX + "row";
    private static final Pattern NAME = Pattern.compile("\\b" + PREFIX + "\\w++");
    private static final int LONGEST_HINT = 40;

    private final Dialect dialect;
    private final String table;
    private final Map<String, Definition> byName = new LinkedHashMap<>();
    private final Map<String, String> byExpression = new HashMap<>();

    /**
     * Holds one named expression of the query.
     *
     * @param level above those of all that the expression reads. Only the lowest can read the table
     */
    private record Definition(String name, String expression, int level, boolean isWindow) {}

    /**
     * Starts a query on a table.
     *
     * @param table its name, after that of its schema if any, with a point between them
     */
    SqlQuery(Dialect dialect, String table) {
        this.dialect = dialect;
        this.table =
                Arrays.stream(table.split("\\.", -1)).map(Dialect::identifier).collect(joining(".")) + " AS " + SOURCE;
    }

    /** Returns one of the table's columns, for an expression that reads no named one. */
    static String column(String name) {
        return SOURCE + "." + Dialect.identifier(name);
    }

    /** Returns the name that an expression goes by from now on. */
    String define(String hint, String expression, boolean isWindow) {
        return byExpression.computeIfAbsent(expression, fresh -> {
            String stem = PREFIX
                    + StringUtils.left(hint.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_"), LONGEST_HINT);
            String name = stem;
            for (int number = 2; byName.containsKey(name) || name.equals(SOURCE) || name.equals(ROW); number++) {
                name = stem + "_" + number;
            }
            int level = 1 + readBy(expression).mapToInt(Definition::level).max().orElse(-1);
            byName.put(name, new Definition(name, expression, level, isWindow));
            return name;
        });
    }

    /**
     * Returns the query that adds the given columns to the table.
     *
     * @param results the expression of each added column, by its name
     * @param key the table's columns that tell its rows apart, which only window functions need
     */
    String select(Map<String, String> results, List<String> key) {
        List<String> joinedOn = dialect == Dialect.TRINO && hasWindows() ? key : List.of();
        List<String> sameRow = joinedOn.stream()
                .map(name -> column(name) + " = " + define("key", column(name), false))
                .toList();
        List<List<Definition>> levels = levels(
                Stream.concat(results.values().stream(), sameRow.stream()).toList());
        String added = results.entrySet().stream()
                .map(result -> ",\n  " + result.getValue() + " AS " + result.getKey())
                .collect(joining());
        // A lateral join lets a filter on the result reach the table. DuckDB runs it as a real join, and it cannot see
        // other rows.
        if (dialect != Dialect.DUCKDB && !hasWindows()) {
            return "SELECT\n  " + SOURCE + ".*" + added + "\nFROM " + table
                    + IntStream.range(0, levels.size())
                            .mapToObj(level -> "\nCROSS JOIN LATERAL (\n  SELECT" + items(levels.get(level)) + fence()
                                    + "\n) AS " + stage(level))
                            .collect(joining());
        }
        return levels.isEmpty() ? "SELECT\n  *" + added + "\nFROM " + table : inStages(levels, added, sameRow);
    }

    /**
     * Writes the query in stages, one for each level of definitions. The table's row travels through the stages as one
     * value. Trino has no such value, so there it is joined again.
     */
    private String inStages(List<List<Definition>> levels, String added, List<String> sameRow) {
        String carried = dialect == Dialect.TRINO ? "" : "\n    " + SOURCE + " AS " + ROW + ",";
        String stages = IntStream.range(0, levels.size())
                .mapToObj(level -> stage(level) + " AS (\n  SELECT" + (level == 0 ? carried : "\n    *,")
                        + items(levels.get(level)) + "\n  FROM " + (level == 0 ? table : stage(level - 1)) + fence()
                        + "\n)")
                .collect(joining(", ", "WITH ", "\nSELECT\n  "));
        String last = stage(levels.size() - 1);
        return stages
                + (dialect == Dialect.TRINO
                        ? SOURCE + ".*" + added + "\nFROM " + table + "\nLEFT JOIN " + last + " ON "
                                + String.join(" AND ", sameRow)
                        : (dialect == Dialect.DUCKDB ? ROW : "(" + ROW + ")") + ".*" + added + "\nFROM " + last);
    }

    private boolean hasWindows() {
        return byName.values().stream().anyMatch(Definition::isWindow);
    }

    /** Returns the definitions that some expressions need, from the lowest level up. */
    private List<List<Definition>> levels(List<String> expressions) {
        Set<String> needed = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(expressions);
        while (!open.isEmpty()) {
            readBy(open.pop()).filter(each -> needed.add(each.name())).forEach(each -> open.push(each.expression()));
        }
        return List.copyOf(byName.values().stream()
                .filter(each -> needed.contains(each.name()))
                .collect(Collectors.groupingBy(Definition::level, TreeMap::new, Collectors.toList()))
                .values());
    }

    private Stream<Definition> readBy(String expression) {
        return NAME.matcher(withoutQuotes(expression))
                .results()
                .map(name -> byName.get(name.group()))
                .filter(Objects::nonNull);
    }

    /**
     * Blanks out an expression's quoted parts. A label or a column's name may look like one of the names given here.
     */
    private static String withoutQuotes(String expression) {
        return expression.replaceAll("'[^']*+'|\"[^\"]*+\"", " ");
    }

    private static String items(List<Definition> level) {
        return level.stream()
                .map(each -> "\n    " + each.expression() + " AS " + each.name())
                .collect(joining(","));
    }

    /**
     * Returns {@code OFFSET 0} for PostgreSQL, which would otherwise copy each expression into every place that reads
     * it.
     */
    private String fence() {
        return dialect == Dialect.POSTGRESQL ? "\n  OFFSET 0" : "";
    }

    private static String stage(int level) {
        return "stage_" + (level + 1) + "_of_surety";
    }
}
