package dev.surety.internal.ingest.log;

import static dev.surety.internal.message.Message.parameter;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.message.Message;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A rollout's columns while its log is read: the policy that each episode follows, and its chance of the candidate. */
final class Arms {
    private final Table table;
    private final List<String> labels;
    private final ExtraColumn arm;
    private final @Nullable ExtraColumn share;

    private Arms(Table table, List<String> labels) {
        this.table = table;
        this.labels = labels;
        this.arm = new ExtraColumn(table, LogColumns.ARM, 0, this::readArm);
        this.share = table.has(LogColumns.ARM_SHARE)
                ? new ExtraColumn(table, LogColumns.ARM_SHARE, 0, this::readShare)
                : null;
    }

    /** Returns null for a log that is no rollout. */
    static @Nullable Arms of(Table table, @Nullable String armLabels) {
        if (!table.has(LogColumns.ARM)) {
            if (table.has(LogColumns.ARM_SHARE) || StringUtils.isNotBlank(armLabels)) {
                throw new MalformedRequestException(
                        table.has(LogColumns.ARM_SHARE) ? "armShare" : "armLabels",
                        Message.of("It needs the column of a rollout's arms. Name that with %s.", parameter("arm")));
            }
            return null;
        }
        for (Column column : List.of(LogColumns.ARM, LogColumns.ARM_SHARE)) {
            if (table.cells(column).length > 1) {
                throw new MalformedRequestException(column.parameter(), Message.of("It takes one column."));
            }
        }
        if (table.has(LogColumns.PROPENSITY)) {
            throw BadTableException.of(Message.of(
                    "In a rollout the arm is what was randomised, so the propensities in the column %s are not needed. Switch it off with %s.",
                    Findings.quote(table.nameOf(table.cell(LogColumns.PROPENSITY))), parameter("propensity")));
        }
        return new Arms(table, ArmLabels.parse(armLabels));
    }

    List<ExtraColumn> columns() {
        return share == null ? List.of(arm) : List.of(arm, share);
    }

    /** Returns 1 for a row of the candidate's arm, and 0 for one of the baseline's. */
    int of(int row) {
        return (int) arm.values().number(row);
    }

    /** Returns the row's chance of the candidate's arm, or NaN if the file does not say. */
    double shareOf(int row) {
        return share == null ? Double.NaN : share.values().number(row);
    }

    /** Records a fault for each episode whose arm or share changes, and refuses transitions that are in no episode. */
    void requireFixed(RawLog raw, DecisionOrder arrangement) {
        if (!arrangement.isOrdered() && !arrangement.isOneStep(raw)) {
            throw BadTableException.of(Message.of(
                    "A rollout is judged by whole episodes, and these rows have no order. Export them without counts, and name their columns with %s and %s.",
                    parameter("episode"), parameter("step")));
        }
        int[] order = arrangement.order();
        boolean faulty = false;
        for (int i = 0; i < order.length; i++) {
            faulty = !arrangement.isFirst(i) && (faulty || !requireSame(order[i - 1], order[i], "episode"));
        }
    }

    /** Returns whether two rows of one episode or unit have the same arm and share, and records a fault if not. */
    boolean requireSame(int earlier, int row, String owner) {
        for (ExtraColumn column : columns()) {
            if (column.values().compare(earlier, row) != 0) {
                table.findings()
                        .fault(
                                table.lineOf(row),
                                column.name,
                                Message.of(
                                        column.role.equals(LogColumns.ARM)
                                                ? "This %s has another arm on line %s. It must follow one policy throughout, so a new share may apply only to those that begin later."
                                                : "This %s has another share on line %s. Give it the share that held when it was assigned, on all its rows.",
                                        owner,
                                        table.lineOf(earlier)));
                return false;
            }
        }
        return true;
    }

    private double readArm() {
        String label = table.labelOf(arm.cell);
        if (!labels.contains(label)) {
            table.findings()
                    .fault(
                            table.lineOf(table.size() - 1),
                            arm.name,
                            Message.of(
                                    "The arm is %s, and must be %s or %s. Give other labels with %s, the candidate's first.",
                                    label.isEmpty() ? "empty" : Findings.quote(label),
                                    Findings.quote(labels.get(0)),
                                    Findings.quote(labels.get(1)),
                                    parameter("armLabels", "new,old")));
        }
        return label.equals(labels.get(0)) ? 1 : 0;
    }

    private double readShare() {
        int cell = table.cell(LogColumns.ARM_SHARE);
        double value = table.current().number(cell);
        if (value <= 0 || value >= 1) {
            table.current()
                    .fault(
                            cell,
                            "The share is " + Figures.full(value)
                                    + ". It must lie strictly between 0 and 1, or end in %. Leave out the episodes that could get only one arm.");
        }
        return value;
    }
}
