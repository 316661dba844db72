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
 * spelling, so that {@code 007} stays a label. A rollout has {@link Extras#ARM} among them, and may have {@link Extras#ARM_SHARE}.
 */
final class ExtrasReader {

    private record Extra(int cell, boolean isMetric, ValueColumn values) {}

    private final CanonicalCsv csv;
    private final List<Extra> columns = new ArrayList<>();
    private final Extras extras;
    private final int armCell;
    private final int shareCell;
    private boolean beginsEpisode = true;

    ExtrasReader(CanonicalCsv csv, int firstCell) throws MalformedTableException {
        this.csv = csv;
        List<String> header = csv.header();
        this.armCell = header.indexOf(Extras.ARM);
        this.shareCell = header.indexOf(Extras.ARM_SHARE);
        csv.require(
                armCell < 0 ? shareCell < 0 : !header.contains("propensity"),
                "A rollout has arms, and no propensities.");
        this.extras = new Extras(
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                armCell < 0 ? null : new ValueColumn(bytes -> {}),
                shareCell < 0 ? null : new ValueColumn(bytes -> {}));
        for (int cell = firstCell; cell < header.size(); cell++) {
            csv.require(
                    cell == firstCell || header.get(cell - 1).compareTo(header.get(cell)) < 0,
                    "The features, metrics and scores are not in rising order.");
            if (cell == armCell || cell == shareCell) {
                continue;
            }
            String name = CanonicalCsv.trimmed(header.get(cell));
            int colon = name.indexOf(':');
            Map<String, ValueColumn> kind = switch (name.substring(0, colon + 1)) {
                case "feature:" -> extras.features();
                case "metric:" -> extras.metrics();
                case "score:" -> extras.scores();
                default -> throw csv.malformed("A log has no column " + Findings.quote(name) + ".");
            };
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

    /**
     * Adds the current row's arm and share, if the log has them.
     *
     * @param isLast whether no later row belongs to this one's episode
     */
    void readArm(boolean isLast) throws MalformedTableException {
        ValueColumn arm = extras.arm();
        ValueColumn armShare = extras.armShare();
        if (arm != null) {
            String label = csv.text(armCell);
            csv.require(label.equals(Extras.CANDIDATE) || label.equals(Extras.BASELINE), armCell, "is no arm.");
            addFixed(arm, label.equals(Extras.CANDIDATE) ? 1 : 0, armCell);
        }
        if (armShare != null) {
            double share = csv.numberOrNaN(shareCell);
            csv.require(share > 0 && share < 1, shareCell, "is not between 0 and 1.");
            addFixed(armShare, share, shareCell);
        }
        beginsEpisode = isLast;
    }

    private void addFixed(ValueColumn column, double value, int cell) throws MalformedTableException {
        csv.require(beginsEpisode || column.number(column.size() - 1) == value, cell, "changes within an episode.");
        column.add(value);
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
