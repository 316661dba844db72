package dev.surety.internal.ingest.log;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.order.CountedRows;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.message.Message;
import dev.surety.table.Doubles;
import dev.surety.table.Findings;
import dev.surety.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/** What a file shows about its logger in the columns that a certification never sees: ignored dates, and the times and propensities of transitions without an order. */
final class LoggerFindings {

    /** The chance of a DRIFT on a log whose logger is steady. All its columns of dates share this. */
    private static final double FALSE_ALARM = 2e-4;

    /** Headers such as closed_at and last_seen. */
    private static final Pattern AFTERWARDS = Pattern.compile(
            "(?i)(.*[ _.-])?(last|next|end(ed)?(?![a-z])|due|update|modif|close|resol|finish|complete|churn|cancel|purchase|convert|paid|deliver|ship|expir).*");

    /** An action can bring a later event forward, which moves its share at the edges of that event's dates. Only a ramp-up makes the two go together this closely. */
    private static final double RAMP_CORRELATION = 0.4;

    /** Gaps go with an outcome if its mean differs on their rows by so many standard errors. */
    private static final double STANDARD_ERRORS = 4;

    /** Propensities that agree to so many parts are one stratum. */
    private static final double PROPENSITY_PARTS = 1000;

    private static final int ROWS_OF_A_STRATUM = 20;
    private static final int WORKING_BYTES_PER_ROW = 96;

    private final RawLog raw;
    private final Table table;
    private final DecisionOrder arrangement;
    private final DecisionOrder whole;
    private final boolean propensitiesVary;

    /** Whether the rows are transitions of episodes without an order, whose times and propensities no check can use. */
    private final boolean loose;

    /** A column of times that the certification will not test. */
    private record Clock(String name, boolean mapped, IntToDoubleFunction timeOfRow, boolean afterwards) {}

    LoggerFindings(RawLog raw, DecisionOrder arrangement, boolean propensitiesVary) {
        this.raw = raw;
        this.table = raw.table;
        // An arm is drawn once, and its share of later rows also follows how long its episodes last.
        this.arrangement = raw.isRollout() ? arrangement.firsts() : arrangement;
        this.whole = arrangement;
        this.propensitiesVary = propensitiesVary;
        this.loose = !arrangement.isOrdered() && !arrangement.isOneStep(raw);
    }

    List<UploadFinding> find() {
        return Stream.of(hiddenContext(), mismatch(), drift())
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<UploadFinding> hiddenContext() {
        return loose && propensitiesVary
                ? Optional.of(UploadFinding.report(
                        table,
                        FindingCode.HIDDEN_CONTEXT,
                        "One action's propensity varies within a state, so the logger knew something that the state lacks. Transitions without an order cannot be reweighted for that.",
                        Message.of(
                                "Add what the logger knew to %s, or export whole episodes with their propensities.",
                                Message.parameter("state"))))
                : Optional.empty();
    }

    private Optional<UploadFinding> mismatch() {
        return loose
                        && raw.hasPropensities()
                        && !propensitiesVary
                        && LoggedPropensities.mismatch(raw, arrangement.order(), FALSE_ALARM)
                ? Optional.of(UploadFinding.report(
                                table,
                                FindingCode.SAMPLE_RATIO_MISMATCH,
                                "The actions' shares in a state are not those that their propensities give, so one of them seems to have lost rows.",
                                Message.of(
                                        "Find the missing rows. If only the propensities are wrong, leave them out with %s.",
                                        Message.parameter("propensity")))
                        .byChance(FALSE_ALARM))
                : Optional.empty();
    }

    private Optional<UploadFinding> drift() {
        List<Supplier<Optional<Clock>>> clocks = new ArrayList<>();
        untestedClock().ifPresent(clock -> clocks.add(() -> Optional.of(clock)));
        raw.samples.dates.stream().filter(DateSample::holdsDates).forEach(column -> clocks.add(() -> clockOf(column)));
        boolean weighted = propensitiesVary && !loose;
        if (clocks.isEmpty()) {
            return Optional.empty();
        }
        // With more than two actions, a row's propensity does not give the others' chances, so only the weights can be
        // tested.
        boolean byWeights = weighted
                && Arrays.stream(arrangement.order())
                                .map(raw.action::get)
                                .distinct()
                                .limit(3)
                                .count()
                        > 2;
        table.claim((long) WORKING_BYTES_PER_ROW
                * (raw.count.size() > 0 ? raw.rows() : Math.min(raw.rows(), RowSamples.MOST_DATES)));
        Arms arms = raw.extras.arms;
        IntToLongFunction stratum = arms != null
                ? row -> Math.round(PROPENSITY_PARTS * arms.shareOf(row))
                : weighted ? this::byStateAndPropensity : raw.state::get;
        double each = FALSE_ALARM / clocks.size();
        return clocks.stream()
                .flatMap(clock -> clock.get().stream())
                .flatMap(clock -> (byWeights ? driftOfWeights(clock, each) : drift(clock, stratum, each)).stream())
                .findFirst();
    }

    private Optional<UploadFinding> drift(Clock clock, IntToLongFunction stratum, double falseAlarm) {
        ShareDrift shares = new ShareDrift(raw, arrangement, clock.timeOfRow());
        double least = clock.afterwards() ? RAMP_CORRELATION : 0;
        if (!shares.isSeen(stratum, falseAlarm, least)) {
            return Optional.empty();
        }
        String text = "The %s shares change over the column %s, %s. So %s can get the credit for a good season."
                .formatted(
                        raw.isRollout() ? "arms'" : "actions'",
                        Findings.quote(clock.name()),
                        raw.isRollout()
                                ? "and no share explains that"
                                : loose
                                        ? "and transitions without an order cannot be reweighted for that"
                                        : "and no propensities explain that",
                        raw.isRollout() ? "an arm" : "an action");
        Message remedy = raw.isRollout()
                ? Message.of(
                        "Export the share that each episode was assigned with, and name its column with %s. Or export one steady period.",
                        Message.parameter("armShare"))
                : loose
                        ? Message.of(
                                "Export one steady period, or whole episodes with their true propensities and their date in %s.",
                                Message.parameter("time"))
                        : clock.mapped()
                                ? Message.of("Export the true propensities, or one steady period.")
                                : Message.of(
                                        "Export the true propensities and name the decision's date, as with %s, or export one steady period.",
                                        LogColumns.mapped(LogColumns.TIME, clock.name()));
        // Where hardly two rows have the same features, the test within them could see nothing.
        long alike = Arrays.stream(arrangement.order())
                .limit(RowSamples.MOST_DATES)
                .mapToLong(raw.extras::hashOfInputs)
                .distinct()
                .count();
        boolean byFeatures = !loose
                && !raw.isRollout()
                && alike * ROWS_OF_A_STRATUM <= Math.min(weightOf(arrangement.order()), RowSamples.MOST_DATES)
                && !shares.isSeen(
                        row -> Hashes.of(stratum.applyAsLong(row), raw.extras.hashOfInputs(row)), falseAlarm, least);
        // A trial's late batches need stronger evidence, so the test is repeated at ever smaller levels.
        double smaller = DoubleStream.iterate(0.1, factor -> factor / 10)
                .limit(8)
                .takeWhile(factor -> shares.isSeen(stratum, factor * falseAlarm, least))
                .min()
                .orElse(1);
        return Optional.of(UploadFinding.report(table, FindingCode.DRIFT, text, remedy)
                .unlessByFeatures(byFeatures)
                .byChance(smaller * FALSE_ALARM));
    }

    private Optional<UploadFinding> driftOfWeights(Clock clock, double falseAlarm) {
        return !clock.afterwards()
                        && LoggedPropensities.failSomeTime(raw, arrangement.order(), clock.timeOfRow(), falseAlarm)
                ? Optional.of(UploadFinding.report(
                                table,
                                FindingCode.DRIFT,
                                "The actions' shares change over the column %s, and the propensities do not say so. So an action can get the credit for a good season."
                                        .formatted(Findings.quote(clock.name())),
                                Message.of("Export the true propensities, or one steady period."))
                        .byChance(FALSE_ALARM))
                : Optional.empty();
    }

    private long byStateAndPropensity(int row) {
        double propensity = raw.propensity.get(row);
        boolean first = raw.action.get(row) == raw.action.get(arrangement.order()[0]);
        return Hashes.of(raw.state.get(row), Math.round(PROPENSITY_PARTS * (first ? propensity : 1 - propensity)));
    }

    /** Returns the mapped times if no certification will test them: they are dropped, or belong to counts that are too large to write out. */
    private Optional<Clock> untestedClock() {
        Doubles time = raw.time == null ? raw.dates : raw.time;
        if (time == null) {
            return Optional.empty();
        }
        boolean untested = loose
                || (raw.time == null
                        ? raw.isRollout() || arrangement.isOneStep(raw)
                        : !arrangement.isOrdered()
                                && Arrays.stream(arrangement.order())
                                                .mapToDouble(raw::weight)
                                                .sum()
                                        > CountedRows.MOST_SAMPLED);
        int stride = raw.count.size() > 0 ? 1 : 1 + raw.rows() / RowSamples.MOST_DATES;
        String name = table.nameOf(table.cell(raw.time == null ? LogColumns.STEP : LogColumns.TIME));
        return untested
                ? Optional.of(new Clock(
                        name,
                        raw.time != null,
                        row -> Math.floorMod(Hashes.of(row), stride) == 0 ? time.get(row) : Double.NaN,
                        false))
                : Optional.empty();
    }

    /** Returns an ignored column's dates, unless only some outcomes have one, as only buyers have the date of a purchase. */
    private Optional<Clock> clockOf(DateSample column) {
        IntToDoubleFunction dates = column.byKey();
        IntToDoubleFunction timeOfRow = row -> dates.applyAsDouble(raw.samples.dateKey(raw, row));
        int[] gaps = Arrays.stream(arrangement.order())
                .filter(row -> Double.isInfinite(timeOfRow.applyAsDouble(row)))
                .toArray();
        int[] dated = Arrays.stream(arrangement.order())
                .filter(row -> Double.isFinite(timeOfRow.applyAsDouble(row)))
                .toArray();
        Stream<IntToDoubleFunction> metrics =
                raw.extras.of(LogColumns.METRICS).stream().map(metric -> metric.values()::number);
        if (weightOf(gaps) >= weightOf(dated)
                || (gaps.length > 0
                        && (differs(raw.reward::get, gaps, dated)
                                || metrics.anyMatch(metric -> differs(metric, gaps, dated))))) {
            return Optional.empty();
        }
        Doubles decided = raw.dates;
        boolean later = decided != null
                && column.isCalendar()
                && Arrays.stream(dated).allMatch(row -> timeOfRow.applyAsDouble(row) >= decided.get(row));
        return Optional.of(new Clock(
                column.name,
                false,
                timeOfRow,
                later || AFTERWARDS.matcher(column.name).matches()));
    }

    /** Returns whether an outcome's mean differs between two sets of rows by more than chance gives. */
    private boolean differs(IntToDoubleFunction ofRow, int[] some, int[] others) {
        IntToDoubleFunction outcome = raw.isRollout() ? whole.summed(raw, ofRow) : ofRow;
        int[] all = ArrayUtils.addAll(some, others);
        double mean = meanOf(outcome, all);
        double variance = meanOf(row -> Math.pow(outcome.applyAsDouble(row) - mean, 2), all);
        return variance > 0
                && Math.abs(meanOf(outcome, some) - meanOf(outcome, others))
                        > STANDARD_ERRORS * Math.sqrt(variance * (1 / weightOf(some) + 1 / weightOf(others)));
    }

    private double meanOf(IntToDoubleFunction outcome, int[] rows) {
        return Arrays.stream(rows)
                        .mapToDouble(row -> raw.weight(row) * outcome.applyAsDouble(row))
                        .sum()
                / weightOf(rows);
    }

    private double weightOf(int[] rows) {
        return Arrays.stream(rows).mapToDouble(raw::weight).sum();
    }
}
