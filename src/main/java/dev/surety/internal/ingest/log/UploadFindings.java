package dev.surety.internal.ingest.log;

import dev.surety.engine.advice.FindingCode;
import dev.surety.internal.ingest.sketch.ColumnSample;
import dev.surety.internal.ingest.sketch.Significance;
import dev.surety.internal.message.Message;
import dev.surety.table.Column;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What a log's ignored columns show against the premise that its episodes are independent. */
final class UploadFindings {

    /** One column's evidence at a time: its sampled rewards, and at worst a state and action for each. */
    private static final int WORKING_BYTES_PER_ROW = 128;

    private static final int MOST_WORKING_BYTES = 16 << 20;

    private final RawLog raw;
    private final Table table;
    private final DecisionOrder arrangement;
    private final boolean ordered;

    private UploadFindings(RawLog raw, DecisionOrder arrangement) {
        this.raw = raw;
        this.table = raw.table;
        this.arrangement = arrangement;
        this.ordered = arrangement.episodeName() != null;
    }

    /** Returns the findings, with those about the logger, and adds each to the table's warnings. */
    static List<UploadFinding> of(RawLog raw, DecisionOrder arrangement) {
        boolean propensitiesVary = LoggedPropensities.vary(raw, arrangement.order());

        List<UploadFinding> found = new ArrayList<>();
        if (!raw.samples.ignored.isEmpty()) {
            found.addAll(new UploadFindings(raw, arrangement).find(propensitiesVary));
        }
        found.addAll(new LoggerFindings(raw, arrangement, propensitiesVary).find());
        return List.copyOf(found);
    }

    private List<UploadFinding> find(boolean propensitiesVary) {
        table.claim(Math.min(
                MOST_WORKING_BYTES,
                (long) WORKING_BYTES_PER_ROW * raw.rows() * (raw.count.size() > 0 ? UnitRows.MOST_DRAWS : 1)));
        if (ordered && !table.has(LogColumns.EPISODE) && raw.hasFlags()) {
            Optional<Map.Entry<String, Double>> column = strongest(new InterleavingEvidence(raw, arrangement)::of);
            // Episodes that were cut wrongly have no first rows to compare.
            if (column.isPresent()) {
                return List.of(interleaved(column.orElseThrow().getKey())
                        .byChance(chanceOf(column.orElseThrow().getValue())));
            }
        }
        UnitRows rows = new UnitRows(raw, arrangement);
        return ofUnits(null, rows, propensitiesVary)
                .map(List::of)
                .orElseGet(() -> raw.extras.of(LogColumns.METRICS).stream()
                        .flatMap(metric -> ofUnits(metric, rows, propensitiesVary).stream())
                        .toList());
    }

    /** Returns the finding on the column within whose values a metric, or else the reward, is most alike. */
    private Optional<UploadFinding> ofUnits(@Nullable ExtraColumn metric, UnitRows rows, boolean propensitiesVary) {
        record Suspect(String column, UnitEvidence.Found evidence) {}
        IntToDoubleFunction ofRow = metric == null ? raw.reward::get : metric.values()::number;
        // An arm holds for a whole episode, and its first row may pay the same to everyone.
        IntToDoubleFunction outcome = raw.isRollout() ? arrangement.summed(raw, ofRow) : ofRow;
        String name = metric == null ? null : metric.name;
        BitSet sources = metric == null ? new BitSet() : table.lineage(metric.cell);
        return raw.samples.ignored.stream()
                .filter(column -> !sources.get(column.cell))
                .flatMap(column -> UnitEvidence.of(raw, column, rows, outcome, propensitiesVary)
                        .map(evidence -> new Suspect(column.name, evidence))
                        .stream())
                .filter(suspect -> suspect.evidence().nats() > Significance.ENOUGH)
                .max(Comparator.comparingDouble(suspect -> suspect.evidence().nats()))
                .map(suspect -> randomised(suspect.column(), name, rows.areGrouped())
                        .restingOn(name, suspect.evidence().kept())
                        .byChance(chanceOf(suspect.evidence().nats())));
    }

    /** Returns the column with the most evidence, and its nats, if those are enough. */
    private Optional<Map.Entry<String, Double>> strongest(ToDoubleFunction<ColumnSample> evidence) {
        return raw.samples.ignored.stream()
                .map(column -> Map.entry(column.name, evidence.applyAsDouble(column)))
                .filter(column -> column.getValue() > Significance.ENOUGH)
                .max(Map.Entry.comparingByValue());
    }

    /**
     * Returns the chance of such evidence, corrected for the number of tests. Any column could have given the evidence,
     * on the reward or on any metric.
     */
    private double chanceOf(double nats) {
        return Math.exp(-nats)
                * raw.samples.ignored.size()
                * (1 + raw.extras.of(LogColumns.METRICS).size());
    }

    private UploadFinding interleaved(String column) {
        return UploadFinding.report(
                table,
                FindingCode.INTERLEAVED,
                ("Episodes were cut from the file's order, but the values of the ignored column %s interleave, and each ends "
                                + "in one flagged row. So the episodes mix rows that do not belong together.")
                        .formatted(Findings.quote(column)),
                Message.of("Upload the log again with %s.", LogColumns.mapped(LogColumns.EPISODE, column)));
    }

    private UploadFinding randomised(String column, @Nullable String metric, boolean grouped) {
        boolean singleDecisions = ordered && arrangement.isOneStep(raw);
        List<Column> inTheWay = LogColumns.EPISODIC.stream().filter(table::has).toList();
        return UploadFinding.report(
                table,
                FindingCode.RANDOMISED_BY_UNIT,
                ("%s that share a value of the ignored column %s nearly always share their %s, and their %s are alike. "
                                + "So that column seems to name what was randomised, and they are not independent.")
                        .formatted(
                                singleDecisions || !ordered ? "Rows" : "Episodes",
                                Findings.quote(column),
                                raw.isRollout() ? "arm" : "action",
                                metric == null ? "rewards" : "values of the metric " + Findings.quote(metric)),
                grouped && arrangement.isOneStep(raw)
                        ? Message.of(
                                "Export one row for each decision, and upload that with %s. Or export one row for each of its values, with their mean as the reward and no counts.",
                                LogColumns.mapped(LogColumns.UNIT, column))
                        : singleDecisions
                                ? Message.of(
                                        "Upload the log again with %s%s.",
                                        LogColumns.mapped(LogColumns.UNIT, column),
                                        LogColumns.switchedOff(inTheWay, true))
                                : Message.of(
                                        "Upload the log again with %s, with steps that run through all of a value's rows and an end flag only on its last.",
                                        LogColumns.mapped(LogColumns.EPISODE, column)));
    }
}
