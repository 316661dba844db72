package dev.surety.export;

import static java.util.stream.Collectors.joining;

import dev.surety.internal.expression.Printer;
import dev.surety.support.Warehouse;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A team's table with a column of each usual type, and the values on which databases tend to differ from Surety. */
final class AwkwardTable {
    /** @param values as a file spells them. An empty one is NULL, except in a column of text */
    private record Column(String name, String type, List<String> values) {}

    private static final List<Column> DRAWN = List.of(
            new Column("age", "integer", List.of("", "0", "1", "2", "3", "30", "50", "-2")),
            new Column(
                    "spent",
                    "double precision",
                    List.of("", "NaN", "0", "0.1", "0.3", "0.30000000000000004", "1e-7", "30", "2.5", "123456789012")),
            new Column("rate", "real", List.of("", "0.1", "0.3", "1", "2.5")),
            new Column("price", "decimal(10, 2)", List.of("", "0.10", "0.30", "3.00", "2.50", "1.00")),
            new Column("member", "boolean", List.of("", "t", "f")),
            new Column("active", "smallint", List.of("", "0", "1")),
            new Column("agreed", "varchar", List.of("", "yes", "No", "TRUE", "1", "0")),
            new Column(
                    "score",
                    "varchar",
                    List.of("NA", "3", "2.5", "30", "0", "1", "-2", "0.1", "2", "50", "10001", "0.3")),
            new Column(
                    "zip",
                    "varchar",
                    List.of("", "10001", "10001.0", "007", "7", "SW1", "1", "12e345", "1234567890123456", "None")),
            new Column(
                    "Re\"gion",
                    "varchar",
                    List.of(
                            "NA",
                            "EU",
                            " EU ",
                            "eu",
                            "o'x",
                            "a\\b",
                            "Zürich",
                            "apple",
                            "null",
                            "N/A",
                            "",
                            "surety_age",
                            "%s")),
            new Column("joined", "date", List.of("", "2024-01-02", "2023-11-30")),
            new Column("tenure", "double precision", List.of("2.9999999", "3", "12", "11.5", "40", "-1")),
            new Column("plan", "varchar", List.of("free", "a b", "NA", "7")),
            new Column("mobile", "boolean", List.of("True", "False")),
            new Column("offer", "varchar", List.of("call", "none", "2", "NA")),
            new Column("paid", "decimal(10, 2)", List.of("0.00", "1.00", "2.50")));

    private final List<Column> columns = new ArrayList<>(
            List.of(new Column("customer", "bigint", List.of()), new Column("week", "varchar", List.of())));

    /** In the order in which Surety stores them. */
    private final List<List<String>> rows = new ArrayList<>();

    AwkwardTable(Random random, int customers) {
        columns.addAll(DRAWN);
        for (int customer = 1; customer <= customers; customer++) {
            int last = 8 + random.nextInt(5);
            for (int week = 8; week <= last; week++) {
                List<String> row = new ArrayList<>(List.of(Integer.toString(customer), Integer.toString(week)));
                DRAWN.forEach(column -> row.add(
                        column.values().get(random.nextInt(column.values().size()))));
                rows.add(row);
            }
        }
    }

    int size() {
        return rows.size();
    }

    String csv() {
        return Stream.concat(Stream.of(columns.stream().map(Column::name).toList()), rows.stream())
                .map(row -> row.stream().map(cell -> Printer.quoted(cell, "\"")).collect(joining(",", "", "\n")))
                .collect(joining());
    }

    /** Loads the rows out of their order, each with its place in a column {@code place}. */
    void loadInto(Warehouse database) throws SQLException {
        List<List<@Nullable String>> cells = new ArrayList<>();
        for (List<String> row : rows) {
            List<@Nullable String> own = new ArrayList<>(List.of(Integer.toString(cells.size())));
            IntStream.range(0, row.size())
                    .forEach(cell -> own.add(
                            row.get(cell).isEmpty()
                                            && (!columns.get(cell).type().equals("varchar") || cells.size() % 2 == 0)
                                    ? null
                                    : row.get(cell)));
            cells.add(own);
        }
        Collections.shuffle(cells, new Random(0));
        database.load(
                Stream.concat(
                                Stream.of("place integer"),
                                columns.stream()
                                        .map(column -> Printer.quoted(column.name(), "\"") + " " + column.type()))
                        .toList(),
                cells);
    }

    /** Returns each row as an application would hand it to flagd. Text stays text, unless it is a number in an unusual spelling. */
    List<Map<String, @Nullable Object>> contexts() {
        List<Map<String, @Nullable Object>> contexts = new ArrayList<>();
        for (List<String> row : rows) {
            Map<String, @Nullable Object> context = new HashMap<>();
            IntStream.range(0, row.size())
                    .filter(cell -> !row.get(cell).isEmpty() || contexts.size() % 2 == 0)
                    .forEach(cell -> context.put(
                            columns.get(cell).name(),
                            typed(row.get(cell).strip(), columns.get(cell).type())));
            contexts.add(context);
        }
        return contexts;
    }

    private static @Nullable Object typed(String cell, String type) {
        if ((type.equals("varchar") && !cell.endsWith(".0")) || type.equals("date")) {
            return cell;
        } else if (cell.isEmpty()) {
            return null;
        }
        return type.equals("boolean") ? cell.matches("t|True") : cell.equals("NaN") ? Flagd.NAN : new BigDecimal(cell);
    }
}
