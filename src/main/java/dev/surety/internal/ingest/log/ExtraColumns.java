package dev.surety.internal.ingest.log;

import dev.surety.internal.canonical.Extras;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.CellWriter;
import dev.surety.table.Column;
import dev.surety.table.Findings;
import dev.surety.table.LabelRules;
import dev.surety.table.Table;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** A log's features, metrics, scores and arms while it is read, in the order of their canonical headers. */
final class ExtraColumns {
    final List<ExtraColumn> all;

    final @Nullable Arms arms;

    ExtraColumns(Table table, @Nullable String armLabels) {
        Map<String, ExtraColumn> byHeader = new TreeMap<>();
        this.arms = Arms.of(table, armLabels);
        if (arms != null) {
            arms.columns().forEach(column -> byHeader.put(column.header(), column));
        }
        for (Column role : List.of(LogColumns.FEATURES, LogColumns.METRICS, LogColumns.SCORES)) {
            int[] cells = table.cells(role);
            for (int place = 0; place < cells.length; place++) {
                ExtraColumn column = new ExtraColumn(table, role, place);
                if (column.name.isBlank()
                        || column.name.chars().anyMatch(Character::isISOControl)
                        || LabelRules.faultOf(column.name, table.limits()) != null) {
                    throw BadTableException.of(Message.of(
                            "%s names the column %s, whose header cannot be kept. Rename it.",
                            Message.parameter(role.parameter()), Findings.quote(column.name)));
                }
                if (byHeader.put(column.header(), column) != null || ArrayUtils.indexOf(cells, column.cell) < place) {
                    throw BadTableException.of(Message.of(
                            "%s names the column %s twice.",
                            Message.parameter(role.parameter()), Findings.quote(column.name)));
                }
            }
        }
        this.all = List.copyOf(byHeader.values());
    }

    List<ExtraColumn> of(Column role) {
        return all.stream().filter(column -> column.role.equals(role)).toList();
    }

    List<String> names(Column role) {
        return of(role).stream().map(column -> column.name).toList();
    }

    void read(boolean decides) {
        for (ExtraColumn column : all) {
            column.read(decides);
        }
    }

    int compare(int a, int b) {
        for (ExtraColumn column : all) {
            int sign = column.values().compare(a, b);
            if (sign != 0) {
                return sign;
            }
        }
        return 0;
    }

    void write(CellWriter out, int row) {
        for (ExtraColumn column : all) {
            if (column.unknown.has(row)) {
                out.text("");
            } else if (column.role.equals(LogColumns.ARM)) {
                out.text(column.values().number(row) == 1 ? Extras.CANDIDATE : Extras.BASELINE);
            } else {
                column.values().write(out, row);
            }
        }
    }

    /** Returns a hash of what a policy can read on a row beside its state: its features and scores. */
    long hashOfInputs(int row) {
        long hash = 0;
        for (ExtraColumn column : all) {
            if (column.role.equals(LogColumns.FEATURES) || column.role.equals(LogColumns.SCORES)) {
                hash = Hashes.ofNumber(
                        Hashes.of(hash, column.values().labelAt(row)),
                        column.values().number(row));
            }
        }
        return hash;
    }
}
