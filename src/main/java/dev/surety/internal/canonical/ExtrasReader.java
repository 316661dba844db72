package dev.surety.internal.canonical;

import dev.surety.table.Findings;
import dev.surety.table.ValueColumn;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the last columns of a canonical log, whose headers are {@code feature:}, {@code metric:} or {@code score:} and
 * a name, in rising order. A metric is a number. Any other cell is a number only in a number's canonical
 * spelling, so that {@code 007} stays a label.
 */
final class ExtrasReader {

    private record Extra(int cell, boolean isMetric, ValueColumn values) {}

    private final CanonicalCsv csv;
    private final List<Extra> columns = new ArrayList<>();
    private final Extras extras = new Extras(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());

    ExtrasReader(CanonicalCsv csv, int firstCell) throws MalformedTableException {
        this.csv = csv;
        List<String> header = csv.header();
        for (int cell = firstCell; cell < header.size(); cell++) {
            String name = CanonicalCsv.trimmed(header.get(cell));
            int colon = name.indexOf(':');
            Map<String, ValueColumn> kind = switch (name.substring(0, colon + 1)) {
                case "feature:" -> extras.features();
                case "metric:" -> extras.metrics();
                case "score:" -> extras.scores();
                default -> throw csv.malformed("A log has no column " + Findings.quote(name) + ".");
            };
            csv.require(
                    cell == firstCell || header.get(cell - 1).compareTo(header.get(cell)) < 0,
                    "The features, metrics and scores are not in rising order.");
            csv.require(colon + 1 < header.get(cell).length(), "A feature, metric or score has no name.");
            ValueColumn values = new ValueColumn(bytes -> {});
            // A name of nothing but blanks can be stored, and no release has read such a column.
            if (colon + 1 < name.length()) {
                kind.put(name.substring(colon + 1), values);
            }
            columns.add(new Extra(cell, name.startsWith("metric:"), values));
        }
    }

    /** Adds the current row's cells. On an episode's last row a metric may be unknown, which is a gap. */
    void read(boolean endsEpisode) throws MalformedTableException {
        for (Extra column : columns) {
            double number = csv.numberOrNaN(column.cell());
            if (Double.isNaN(number)) {
                csv.require(
                        !column.isMetric() || (endsEpisode && csv.isEmpty(column.cell())),
                        column.cell(),
                        "is not a number in its canonical spelling.");
                addText(csv.text(column.cell()), column.values());
            } else {
                column.values().add(number);
            }
        }
    }

    Extras extras() {
        return extras;
    }

    private static void addText(String text, ValueColumn values) {
        String label = CanonicalCsv.trimmed(text);
        double number = label.length() == text.length() ? Double.NaN : CanonicalCsv.numberOrNaN(label);
        if (Double.isNaN(number)) {
            values.add(label);
        } else {
            values.add(number);
        }
    }
}
