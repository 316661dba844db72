package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.internal.message.Message;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import java.util.Arrays;
import java.util.stream.Stream;

/** Signs that a well-formed log is not what its owner thinks. */
final class LogWarnings {

    private static final int FEW_LABELS = 20;
    private static final long FEW_VISITS = 5;

    private LogWarnings() {}

    /**
     * Warns of an ignored column whose name suggests dates. Without the time, a rollout in a good season looks like a
     * gain, and nothing can show it.
     */
    private static void ofUnmappedDates(Table table) {
        if (!table.has(LogColumns.TIME)) {
            table.layout().ignoredColumns().stream()
                    .filter(DateSample::namesADate)
                    .findFirst()
                    .ifPresent(header -> table.findings()
                            .advise(
                                    "dates",
                                    () -> Message.of(
                                            "The column %s was ignored. If it says when each decision was made, name it with %s, or a change over time cannot be noticed.",
                                            Findings.quote(header), Message.parameter("time"))));
        }
    }

    static void add(RawLog raw, int[] order, Labels states, Labels actions) {
        Findings findings = raw.table.findings();
        ofUnmappedDates(raw.table);
        SwitchbackWarning.add(raw, order, states.size());
        raw.extras.all.forEach(column -> column.warnIfOdd(order));

        actions.names().stream()
                .filter(action -> action.matches("(?i)(grand )?totals?:?|sum"))
                .findFirst()
                .ifPresent(
                        action -> findings.warn(
                                "total",
                                () -> "One action is called " + Findings.quote(action)
                                        + ". If that row adds up the others, as in a spreadsheet, remove it: it was read as a decision."));
        if (actions.size() >= FEW_LABELS && raw.count.size() == 0 && order.length < FEW_VISITS * actions.size()) {
            findings.advise(
                    "many actions",
                    () -> Message.of(
                            "The %s actions are taken only a few times each, so little can be learned about them. Group a numeric action with %s, as in dose:10,20.",
                            Figures.count(actions.size()), Message.parameter("bins")));
        }
        if (raw.hasPropensities() && Arrays.stream(order).allMatch(row -> raw.propensity.get(row) == 1)) {
            findings.advise(
                    "certain",
                    () -> Message.of(
                            "Every propensity is 1, so the logger never tried another action. "
                                    + "If that is a placeholder, drop the column with %s.",
                            Message.parameter("propensity")));
        }
        LoggedPropensities.warnIfImpossible(raw, order, actions);
        double[] visits = new double[states.size()];
        for (int row : order) {
            visits[raw.state.get(row)] += raw.weight(row);
        }
        long seen = Arrays.stream(visits).filter(n -> n > 0).count();
        long once = Arrays.stream(visits).filter(n -> n == 1).count();
        if (seen >= FEW_LABELS && 10 * once >= 8 * seen) {
            findings.advise(
                    "sparse",
                    () -> Message.of(
                            "%s of the %s states are seen only once, so nothing can be learned about them. Group numeric columns with %s, as in age:30,50.",
                            Figures.count(once), Figures.count(seen), Message.parameter("bins")));
        }
        if (Stream.of("NA", "NaN", "nan", "NULL", "\\N").anyMatch(word -> states.numberOf(word) >= 0)) {
            findings.warn(
                    "missing",
                    () ->
                            "A state is labelled NA, NaN, NULL or \\N, and was read as a state like any other. Leave a missing next_state empty.");
        }
        int[] stateCells = raw.table.cells(LogColumns.STATE);
        if (stateCells.length == 1 && raw.table.nameOf(stateCells[0]).equalsIgnoreCase("position")) {
            findings.advise(
                    "position",
                    () -> Message.of(
                            "The state is the position column alone. Add others with %s, as in user_feature_0,position.",
                            Message.parameter("state")));
        }
    }
}
