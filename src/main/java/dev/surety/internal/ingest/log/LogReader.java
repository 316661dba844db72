package dev.surety.internal.ingest.log;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.ingest.Bins;
import dev.surety.internal.ingest.sketch.KeySketch;
import dev.surety.internal.ingest.sketch.RowFingerprint;
import dev.surety.internal.message.Message;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.BadTableException;
import dev.surety.table.ColumnNames;
import dev.surety.table.Doubles;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** Decides what kind of log a table is, and gives it its canonical form. */
public final class LogReader {

    private static final Message ONE_STEP = Message.of(
            "There is no episode column, next state or end flag, so each row was read as an episode of one step. "
                    + "Later effects, such as a customer leaving, do not count. If rows belong together, name their column with %s.",
            Message.parameter("episode"));

    private static final String COUNTED_BY_QUERY =
            "A query counted these decisions, so Surety could not look for users who have several of them, or into the columns that were left out. "
                    + "If a user can have several, the bound is too tight: have the query make one decision of each user's rows, as --counts does when it is given a unit.";

    private final Table table;
    private final RawLog raw;
    private final EpisodeEndResolver endings;
    private final Options options;

    private LogReader(Table table, Options options) {
        this.options = options;
        this.table = table;
        this.raw = new RawLog(table, Bins.parse(options.bins()), options.armLabels(), new RowSamples(table, true));
        this.endings = new EpisodeEndResolver(table, options.episodeEnd());
    }

    /** A log, and what only the file that it came from can show. */
    public record Read(
            LogTable log,
            LogShape shape,
            List<UploadFinding> findings,
            CompletableFuture<RowFingerprint> comingFingerprint,
            BatchFactsFinder.Found forTrials) {
        /** Waits for the fingerprint, which is taken on another thread while the log is being stored. */
        public RowFingerprint fingerprint() {
            return comingFingerprint.join();
        }
    }

    /**
     * The upload's parameters that the table's columns do not show.
     *
     * @param stateGiven whether the caller named the state's columns, or said that there are none
     * @param countGiven whether the caller named the column of counts
     * @param fromQuery whether the rows are a query's result, whose order means nothing
     * @param unitsCounted whether the caller says that each counted decision is a whole unit
     */
    public record Options(
            boolean stateGiven,
            boolean countGiven,
            @Nullable EpisodeEnd episodeEnd,
            @Nullable UnitReward unitReward,
            @Nullable MixedUnits mixedUnits,
            @Nullable OutcomeWindow window,
            @Nullable List<String> bins,
            boolean naIsLabel,
            @Nullable String armLabels,
            boolean fromQuery,
            boolean unitsCounted) {}

    public static Read read(Table table, Options options) {

        new WindowCheck(table).require();
        new LeakageCheck(table).requireNone();
        if (!options.stateGiven() && !table.has(LogColumns.STATE)) {
            requireNoNeedOfStates(table);
        }
        if (table.has(LogColumns.UNIT)) {
            UnitFolder.requireSingleDecisions(table, options.episodeEnd());
        } else if ((options.unitReward() != null && !options.unitsCounted()) || options.mixedUnits() != null) {
            throw new MalformedRequestException(
                    options.unitReward() != null ? "unitReward" : "mixedUnits",
                    Message.of("It needs the unit's column. Name that with %s.", Message.parameter("unit")));
        }
        if (table.has(LogColumns.SUCCESSES) && !table.has(LogColumns.COUNT)) {
            throw new MalformedRequestException(
                    "successes",
                    Message.of(
                            "It needs the column of how many decisions each row stands for. Name that with %s.",
                            Message.parameter("count")));
        }
        if (options.unitsCounted() && !table.has(LogColumns.COUNT)) {
            throw new MalformedRequestException(
                    "countedUnit",
                    Message.of("It is for counts. For rows, name the unit with %s.", Message.parameter("unit")));
        }
        if (options.fromQuery() && table.has(LogColumns.COUNT) && !options.unitsCounted()) {
            table.findings().warn("counted", () -> COUNTED_BY_QUERY);
        }
        return new LogReader(table, options).read();
    }

    /** Episodes without states can only be reweighted, which takes so much more data that it must be asked for. */
    private static void requireNoNeedOfStates(Table table) {
        boolean ruled = table.has(LogColumns.FEATURES) || table.has(LogColumns.SCORES) || table.has(LogColumns.ARM);
        if (table.has(LogColumns.NEXT_STATE)
                || (!ruled && LogColumns.EPISODIC.stream().anyMatch(table::has))) {
            throw BadTableException.at(
                    table.lineOfHeader(),
                    "state",
                    Message.of(
                            "There is no state column. Add it, or name the column that holds it with %s. Leave that empty if the episodes have none. The header has %s",
                            Message.parameter("state"), new ColumnNames(table.headers()).listing()));
        }
    }

    private Read read() {
        requireHeader();
        KeySketcher sketcher = new KeySketcher(raw);
        OutcomeWindow window = options.window();
        PendingEpisodes pending = window == null ? null : new PendingEpisodes(raw, window);
        DecisionOrder arrangement = arrange(pending);
        if (table.has(LogColumns.SUCCESSES)) {
            SuccessSplitter.requireWithinCounts(raw);
        }
        Arms arms = raw.extras.arms;
        if (arms != null) {
            arms.requireFixed(raw, arrangement);
        }
        table.findings().requireNoFaults();
        if (arrangement.order().length == 0) {
            throw BadTableException.at(table.lineOf(0), "action", "The log holds no decision.");
        }
        CountCheck.require(raw, arrangement, !options.countGiven() && !table.has(LogColumns.SUCCESSES));
        arrangement = pending == null ? arrangement : pending.without(arrangement);
        List<KeySketch> sketches = sketcher.sketches(pending == null ? row -> true : rowsOf(arrangement));
        return canonical(arrangement, sketches);
    }

    /**
     * Refuses a file whose first row looks like data. A caller can name the cells of a first row as if they were
     * headers, and that row would then be lost.
     */
    private void requireHeader() {
        String action = table.nameOf(table.cells(LogColumns.ACTION)[0]);
        List<String> headers = table.headers();
        boolean numbered = IntStream.range(0, headers.size())
                .allMatch(cell -> headers.get(cell).equals(Integer.toString(cell))
                        || headers.get(cell).equals(Integer.toString(cell + 1)));
        if (!numbered
                && NumberUtils.isParsable(table.nameOf(table.cell(LogColumns.outcome(table))))
                && raw.actions.has(action)) {
            throw BadTableException.at(
                    table.lineOfHeader(),
                    action,
                    Message.of(
                            "This line was taken for the header, but it looks like the other rows. If the file has no header, name its columns with %s.",
                            Message.parameter("header", "a,b,c")));
        }
    }

    /** Returns the file's rows that belong to these episodes or units. */
    private IntPredicate rowsOf(DecisionOrder arrangement) {
        IntUnaryOperator key = raw.episode.size() == 0 ? row -> row : raw.episode::get;
        BitSet kept = new BitSet();
        Arrays.stream(arrangement.order()).map(key).forEach(kept::set);
        return row -> kept.get(key.applyAsInt(row));
    }

    private Read canonical(DecisionOrder ofFile, List<KeySketch> sketches) {
        boolean hasUnknownOutcomes = raw.settleUnknownOutcomes(ofFile);
        dropUnused(ofFile.order());
        Labels states = raw.states.settle(raw.state, raw.next);
        Labels actions = raw.actions.settle(raw.action);
        raw.extras.all.forEach(column -> column.settle(actions));
        BatchFactsFinder.Found forTrials = BatchFactsFinder.of(raw, ofFile, actions);
        DecisionOrder arrangement = table.has(LogColumns.SUCCESSES) ? SuccessSplitter.split(raw, ofFile) : ofFile;
        List<UploadFinding> findings = UploadFindings.of(raw, arrangement);
        int[] order = arrangement.order();
        // Rows that nothing ties together are sorted, so that their order in the file does not reach the digest.
        if (arrangement.episodeName() == null) {
            sort(order, null, raw.time);
        } else if (!table.has(LogColumns.EPISODE)
                && !table.has(LogColumns.UNIT)
                && arrangement.starts().cardinality() == order.length) {
            sort(order, raw.time, null);
        }
        LogTable log = new LogTable(raw, arrangement, states, actions, hasUnknownOutcomes);
        CompletableFuture<RowFingerprint> fingerprint = CompletableFuture.supplyAsync(
                () -> new RowFingerprint(new long[] {raw.samples.wholeFile, log.hashWithoutNames()}, sketches));
        LogWarnings.add(raw, order, states, actions);
        LogShape shape = new LogShape(
                raw.extras.names(LogColumns.FEATURES),
                raw.extras.names(LogColumns.METRICS),
                raw.extras.names(LogColumns.SCORES),
                !table.has(LogColumns.STATE),
                new LeakageCheck(table).filtersByOutcome(),
                lastDate(order),
                options.naIsLabel(),
                table.naByColumn());
        return new Read(log, shape, findings, fingerprint, forTrials);
    }

    private @Nullable Instant lastDate(int[] order) {
        Doubles dates = raw.dates;
        return dates == null
                ? null
                : Instant.ofEpochSecond((long) Math.floor(
                        Arrays.stream(order).mapToDouble(dates::get).max().orElseThrow()));
    }

    private DecisionOrder arrange(@Nullable PendingEpisodes pending) {
        if (table.has(LogColumns.UNIT)) {
            return new UnitFolder(
                            raw,
                            requireNonNullElse(options.unitReward(), UnitReward.SUM),
                            options.mixedUnits(),
                            pending)
                    .fold();
        }
        boolean named = table.has(LogColumns.EPISODE);
        boolean successors = table.has(LogColumns.NEXT_STATE);
        boolean counted = table.has(LogColumns.COUNT)
                && (!named
                        || table.has(LogColumns.SUCCESSES)
                        || IntStream.range(0, raw.rows()).anyMatch(row -> raw.count.get(row) != 1));
        if (counted && named) {
            throw BadTableException.at(
                    table.lineOf(0),
                    "count",
                    Message.of(
                            "Rows with counts have no place in an episode. Drop one of the two columns with %s or %s.",
                            Message.parameter("count"), Message.parameter("episode")));
        }
        if (!named && !successors && !raw.hasFlags() && (counted || !stepsRestart())) {
            // A plain A/B test has neither, and its rows are single decisions as a matter of course.
            if (table.has(LogColumns.STATE) || raw.samples.ignored.stream().anyMatch(IdColumns::repeatsAUnit)) {
                table.findings().advise("one step", () -> ONE_STEP);
            }
            int[] rows = separately(row -> endings.ofOneStep());
            BitSet starts = new BitSet();
            starts.set(0, rows.length);
            return counted ? DecisionOrder.unordered(rows) : DecisionOrder.numbered(rows, starts);
        }
        if (counted || (!named && !raw.hasFlags() && raw.step == null && raw.time == null)) {
            if (!counted) {
                table.findings()
                        .warn(
                                "unordered",
                                () ->
                                        "Nothing shows where episodes begin, so the rows were read as transitions without an order. "
                                                + "Add an episode column to be accepted on less data.");
            }
            return DecisionOrder.unordered(
                    separately(row -> raw.flags.get(row) == 0 && raw.next.get(row) != RawLog.BLANK
                            ? raw.next.get(row)
                            : endings.successor(row, raw.flags.get(row), raw.next.get(row))));
        }
        return EpisodeAssembler.arrange(raw, endings, options.fromQuery());
    }

    /** Steps such as 0, 1, 2, 0, 1 are a sign of episodes. Taken for single decisions, they would hide every later cost. */
    private boolean stepsRestart() {
        Doubles step = raw.step;
        return step != null
                && IntStream.range(1, raw.rows()).anyMatch(row -> step.get(row) > step.get(row - 1))
                && IntStream.range(1, raw.rows())
                        .anyMatch(row -> step.get(row) == step.get(0) && step.get(row) < step.get(row - 1));
    }

    /** Settles each row's successor without regard to its neighbours. */
    private int[] separately(IntUnaryOperator successor) {
        int[] rows = IntStream.range(0, raw.rows())
                .filter(row -> raw.count.size() == 0 || raw.count.get(row) > 0)
                .toArray();
        for (int row : rows) {
            if (raw.isFinalState(row)) {
                table.fault(row, LogColumns.ACTION, "The row has no action. Only an episode's last row may lack one.");
            }
            raw.next.set(row, successor.applyAsInt(row));
        }
        return rows;
    }

    /** Drops the labels that no kept row uses. A label that only a dropped row has is not part of the table. */
    private void dropUnused(int[] order) {
        if (order.length == raw.rows()) {
            return;
        }
        BitSet kept = new BitSet(raw.rows());
        Arrays.stream(order).forEach(kept::set);
        for (int row = kept.nextClearBit(0); row < raw.rows(); row = kept.nextClearBit(row + 1)) {
            raw.state.set(row, RawLog.BLANK);
            raw.action.set(row, RawLog.BLANK);
            raw.next.set(row, RawLog.BLANK);
        }
    }

    /** Sorts rows by one column, then by all that they hold, and then by another column. Either column may be absent. */
    private void sort(int[] order, @Nullable Doubles first, @Nullable Doubles last) {
        Doubles propensity = raw.hasPropensities() ? raw.propensity : null;
        IntArrays.mergeSort(order, (a, b) -> {
            int sign = first == null ? 0 : Double.compare(first.get(a), first.get(b));
            sign = sign != 0 ? sign : Integer.compare(raw.state.get(a), raw.state.get(b));
            sign = sign != 0 ? sign : Integer.compare(raw.action.get(a), raw.action.get(b));
            sign = sign != 0 ? sign : Integer.compare(raw.next.get(a), raw.next.get(b));
            sign = sign != 0 ? sign : Double.compare(raw.reward.get(a), raw.reward.get(b));
            sign = sign != 0 || propensity == null ? sign : Double.compare(propensity.get(a), propensity.get(b));
            sign = sign != 0 ? sign : raw.extras.compare(a, b);
            return sign != 0 || last == null ? sign : Double.compare(last.get(a), last.get(b));
        });
    }
}
