package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Labels;
import dev.surety.table.Cells;
import dev.surety.table.Column;
import dev.surety.table.Findings;
import dev.surety.table.LabelRules;
import dev.surety.table.Spelling;
import dev.surety.table.Table;
import dev.surety.table.ValueColumn;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** One feature, metric or score, or a column of a rollout, while a log is read. */
final class ExtraColumn {
    /** A score with more distinct values than this holds no choices whose spelling a number would lose. */
    private static final int MOST_CHOICES = 10_000;

    final Column role;
    final int cell;
    final String name;
    final UnknownOutcomes unknown;

    private final Table table;
    private final Cells current;
    private ValueColumn values;

    /** A score as it is spelt, until it is clear whether it names actions. */
    private @Nullable ValueColumn spellings;

    /** Reads the current row's number, in a column that has its own rules for that. */
    private final @Nullable DoubleSupplier reader;

    /**
     * Creates the reader of one further column.
     *
     * @param place among the role's cells
     */
    ExtraColumn(Table table, Column role, int place) {
        this(table, role, place, null);
    }

    ExtraColumn(Table table, Column role, int place, @Nullable DoubleSupplier reader) {
        this.reader = reader;
        this.table = table;
        this.current = table.current();
        this.role = role;
        this.cell = table.cells(role)[place];
        this.name = !role.shared()
                ? table.nameOf(cell)
                : LabelRules.normalise(
                        StringUtils.removeStart(table.namesOf(role).get(place), role.name()));
        this.values = new ValueColumn(table::claim);
        this.unknown = new UnknownOutcomes(table, cell);
        this.spellings = role.equals(LogColumns.SCORES) ? new ValueColumn(table::claim) : null;
    }

    String header() {
        return role.shared() ? role.name() + name : role.name();
    }

    ValueColumn values() {
        return values;
    }

    void replace(ValueColumn folded) {
        values = folded;
    }

    /**
     * Reads the column's cell in the current row.
     *
     * @param decides false for a row that only shows where its episode stopped
     */
    void read(boolean decides) {
        if (spellings != null) {
            spellings.add(decides ? checked(table.labelOf(cell)) : "");
            spellings = spellings.labelCount() > MOST_CHOICES ? null : spellings;
        }
        if (!decides || role.equals(LogColumns.METRICS)) {
            values.add(decides ? unknown.read() : Double.NaN);
            return;
        }
        if (reader != null) {
            values.add(reader.getAsDouble());
            return;
        }
        double number = current.quantity(cell);
        if (Double.isNaN(number)) {
            values.add(checked(current.value(cell).label()));
        } else {
            values.add(number);
        }
    }

    /** Adds an earlier row's value once more. The column must have been settled. */
    void repeat(int row) {
        if (values.labelAt(row) < 0) {
            values.add(values.number(row));
        } else {
            values.add(values.get(row).label());
        }
    }

    /**
     * Settles whether a score column keeps its spellings. A score keeps its spelling if it names the log's actions,
     * since 1.50 and 1.5 may be two of them.
     */
    void settle(Labels actions) {
        if (spellings != null
                && spellings.labels().stream()
                        .anyMatch(label -> actions.numberOf(label) >= 0 && !isPlainNumber(label))) {
            values = spellings;
        }
    }

    /**
     * Warns of a column that is empty, has lookalike labels, or is a feature of numbers with a few labels. Python's
     * word for a missing number does not make a column one of labels.
     */
    void warnIfOdd(int[] rows) {
        long numbers = Arrays.stream(rows)
                .filter(row -> !Double.isNaN(values.number(row)))
                .count();
        List<String> labels = values.labels().stream()
                .filter(label -> !label.equalsIgnoreCase("none"))
                .toList();
        if (values.labelCount() <= MOST_CHOICES) {
            LabelRules.warnOfLookalikes(
                    Labels.of(values.labels()), "values of " + Findings.quote(name) + ",", table.findings());
        }
        if (numbers == 0 && values.labelCount() == 0) {
            table.findings()
                    .warn(header(), () -> "The column %s has no value on any row.".formatted(Findings.quote(name)));
        } else if (role.equals(LogColumns.FEATURES) && !labels.isEmpty() && 10 * numbers > 9L * rows.length) {
            table.findings()
                    .warn(
                            header(),
                            () -> "The feature %s is mostly numbers, but also holds %s, so it counts as labels."
                                    .formatted(Findings.quote(name), Findings.quote(labels.get(0))));
        }
    }

    static boolean isPlainNumber(String label) {
        double number = NumberUtils.toDouble(label, Double.NaN);
        return Math.abs(number) <= 1e100 && Spelling.of(number).equals(label);
    }

    private String checked(String label) {
        String fault = label.isEmpty() ? null : LabelRules.faultOf(label, table.limits());
        if (fault != null) {
            current.fault(cell, fault);
        }
        return label;
    }
}
