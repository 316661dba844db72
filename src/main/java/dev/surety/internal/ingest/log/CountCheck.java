package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Space;
import dev.surety.internal.ingest.sketch.ColumnSample;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.ingest.sketch.KeySample;
import dev.surety.internal.ingest.sketch.Significance;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import dev.surety.table.Ints;
import dev.surety.table.Spelling;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/** Refuses counts that do not stand for so many decisions with just the row's outcome. Such a file would pass for far more evidence than it is. */
final class CountCheck {

    /** A column with so many values, nearly all on one row only, is an identifier. */
    private static final int FEWEST_IDS = 50;

    private static final double NEARLY_ALL = 0.9;

    /** A column that rows were grouped by has fewer values than this share of the rows, since the arms share them. */
    private static final double MOST_GROUPS = 0.75;

    /** Fewer decisions can have the same outcome by chance. */
    private static final double FEWEST_DECISIONS = 20;

    /** Prices have fewer decimal places. */
    private static final int PLACES_OF_A_RATE = 4;

    /** The relative error of a number that has passed through a float. */
    private static final double FLOAT_ERROR = 1e-7;

    private static final int WORKING_BYTES_PER_ROW = 96;

    private final RawLog raw;
    private final Table table;
    private final int[] rows;
    private final int cell;
    private final IntToDoubleFunction outcome;

    private CountCheck(RawLog raw, int[] rows, int cell, IntToDoubleFunction outcome) {
        this.raw = raw;
        this.table = raw.table;
        this.rows = rows;
        this.cell = cell;
        this.outcome = outcome;
    }

    /**
     * Refuses counted rows whose outcomes look like averages or totals, or whose guessed count column counts something
     * else.
     *
     * @param guessed whether the column of counts was recognised by its header alone
     */
    static void require(RawLog raw, DecisionOrder arrangement, boolean guessed) {
        Table table = raw.table;
        int[] rows = arrangement.order();
        if (Arrays.stream(rows).allMatch(row -> raw.weight(row) == 1)) {
            return;
        }
        table.claim((long) WORKING_BYTES_PER_ROW * rows.length);
        if (guessed) {
            requireNoIdentifier(raw);
        }
        if (table.has(LogColumns.REWARD)) {
            // In a process with states, a reward that never varies is usual. In single decisions it would need no test.
            new CountCheck(raw, rows, table.cell(LogColumns.REWARD), raw.reward::get)
                    .signOfAverages(!arrangement.isOneStep(raw))
                    .ifPresent(sign -> {
                        throw BadTableException.of(Message.of(
                                "The reward seems to be an average or a total, since %s. That hides its spread, and would make the bounds far too tight. "
                                        + "If a column says how many of a row's decisions paid 1, name it with %s in place of the reward. Otherwise group by the reward itself, or export one row for each decision.",
                                sign, Message.parameter("successes")));
                    });
        }
        for (ExtraColumn metric : raw.extras.of(LogColumns.METRICS)) {
            new CountCheck(raw, rows, metric.cell, metric.values()::number)
                    .signOfAverages(true)
                    .ifPresent(sign -> {
                        throw BadTableException.of(Message.of(
                                "The metric %s seems to be an average or a total, since %s. That hides its spread. Group by the metric itself, or leave it out of %s.",
                                Findings.quote(metric.name), sign, Message.parameter("metrics")));
                    });
        }
    }

    /**
     * Refuses counts whose rows have an identifier. A row that names one user is no group, so its count is of something
     * else, such as that user's visits.
     */
    private static void requireNoIdentifier(RawLog raw) {
        Table table = raw.table;
        List<String> unmapped = table.layout().ignoredColumns();
        for (ColumnSample column : raw.samples.ignored) {
            List<KeySample.Group> values = column.byValue.groups();
            long unique = values.stream().filter(value -> value.count == 1).count();
            if (unique >= FEWEST_IDS
                    && unique >= NEARLY_ALL * values.size()
                    && !ColumnSample.areMeasurements(values)
                    && unmapped.contains(column.name)) {
                String count = table.nameOf(table.cell(LogColumns.COUNT));
                throw BadTableException.of(Message.of(
                        "The column %s was taken for how many decisions a row stands for, but each row has a value of its own in %s, as a single decision would. "
                                + "If each row is one decision, switch the counts off with %s. If the rows really are groups, say so with %s.",
                        Findings.quote(count),
                        Findings.quote(column.name),
                        Message.parameter("count"),
                        LogColumns.mapped(LogColumns.COUNT, count)));
            }
        }
    }

    /**
     * Returns what shows the outcome to be an average, as a clause.
     *
     * @param mayBeFixed whether the outcome may follow from the state and the action alone, as a cost does
     */
    private Optional<String> signOfAverages(boolean mayBeFixed) {
        if (readsTheCount()) {
            return Optional.of("it is computed from the count");
        }
        if (givesWholeTotals()) {
            return Optional.of("its fractions become whole numbers when they are multiplied by the count");
        }
        List<Integer> grouping = IntStream.range(0, raw.samples.groups.size())
                .filter(this::isGrouping)
                .boxed()
                .toList();
        List<String> names = Stream.concat(
                        raw.time == null ? Stream.empty() : Stream.of(table.nameOf(table.cell(LogColumns.TIME))),
                        grouping.stream().map(column -> raw.samples.ignored.get(column).name))
                .map(Findings::quote)
                .toList();
        return isAloneInItsGroup(grouping, mayBeFixed)
                ? Optional.of("hardly any action has two values of it"
                        + (names.isEmpty() ? "" : " for the same " + String.join(" and ", names)))
                : Optional.empty();
    }

    private boolean readsTheCount() {
        int count = table.cell(LogColumns.COUNT);
        BitSet read = table.lineage(cell);
        int[] sources = table.lineage(count).stream()
                .filter(source -> !table.isComputed(source))
                .toArray();
        return read.get(count) || (sources.length > 0 && Arrays.stream(sources).allMatch(read::get));
    }

    /** Returns whether every long fraction is some whole number over its row's count, beyond what chance would give. */
    private boolean givesWholeTotals() {
        DoubleOpenHashSet seen = new DoubleOpenHashSet();
        double nats = 0;
        for (int row : rows) {
            double value = outcome.applyAsDouble(row);
            int places = value == Math.rint(value) || !seen.add(value) ? 0 : new BigDecimal(Spelling.of(value)).scale();
            double count = raw.weight(row);
            double total = value * count;
            double slack = count * Math.pow(10, -places) / 2 + FLOAT_ERROR * Math.abs(total);
            if (places >= PLACES_OF_A_RATE && slack < 0.5) {
                if (Math.abs(total - Math.rint(total)) > slack) {
                    return false;
                }
                // A true reward of a third gives a whole total for one count in three.
                nats -= Math.log(Math.max(
                        2 * slack,
                        BigInteger.valueOf(Math.round(total))
                                        .gcd(BigInteger.valueOf((long) count))
                                        .doubleValue()
                                / count));
            }
        }
        return nats > Significance.ENOUGH;
    }

    /** Returns whether most decisions have an outcome that no group shows beside another. A flag is exact even as an average, so it is left out. */
    private boolean isAloneInItsGroup(List<Integer> grouping, boolean mayBeFixed) {
        IntToLongFunction pair = row -> Hashes.of(
                Hashes.of(Space.key(raw.state.get(row), raw.action.get(row)), raw.next.get(row)),
                raw.extras.hashOfInputs(row));
        IntToLongFunction group = row -> {
            long key = Hashes.ofNumber(pair.applyAsLong(row), raw.time == null ? 0 : raw.time.get(row));
            key = Hashes.ofNumber(key, raw.step == null ? 0 : raw.step.get(row));
            for (int column : grouping) {
                key = Hashes.of(key, raw.samples.groups.get(column).get(row));
            }
            return key;
        };
        Long2DoubleMap ofGroup = soleOutcomes(group);
        Long2DoubleMap ofPair = soleOutcomes(pair);
        DoubleOpenHashSet exact = new DoubleOpenHashSet();
        Arrays.stream(rows)
                .filter(row -> Double.isNaN(ofGroup.get(group.applyAsLong(row))))
                .mapToDouble(outcome)
                .forEach(exact::add);
        IntPredicate amount = row -> outcome.applyAsDouble(row) != 0 && Math.abs(outcome.applyAsDouble(row)) != 1;
        double alone = decisions(amount.and(row -> raw.weight(row) > 1
                && !exact.contains(outcome.applyAsDouble(row))
                && (!mayBeFixed || Double.isNaN(ofPair.get(pair.applyAsLong(row))))));
        return alone >= FEWEST_DECISIONS && 2 * alone > decisions(amount);
    }

    /** Returns whether the rows may have been grouped by an ignored column. One that restates the outcome, such as the plan that was bought, does not count. */
    private boolean isGrouping(int column) {
        Ints values = raw.samples.groups.get(column);
        int own = raw.samples.ignored.get(column).cell;
        Long2DoubleMap ofValue = soleOutcomes(values::get);
        if (ofValue.size() >= MOST_GROUPS * rows.length
                || table.lineage(ArrayUtils.add(table.cells(LogColumns.METRICS), cell))
                        .get(own)) {
            return false;
        }
        boolean marksNoPayment = 10 * decisions(row -> ofValue.get(values.get(row)) == 0) >= decisions(row -> true);
        Long2DoubleMap ofArm =
                soleOutcomes(row -> Hashes.of(Space.key(raw.state.get(row), raw.action.get(row)), values.get(row)));
        return raw.samples.dates.get(column).holdsDates()
                || !(marksNoPayment || fixesTheOutcome(ofValue) || fixesTheOutcome(ofArm));
    }

    private boolean fixesTheOutcome(Long2DoubleMap soleOutcomes) {
        return soleOutcomes.size() < MOST_GROUPS * rows.length
                && soleOutcomes.values().doubleStream().noneMatch(Double::isNaN);
    }

    /** Returns the one outcome of each key's rows, which is NaN where they have several. */
    private Long2DoubleMap soleOutcomes(IntToLongFunction key) {
        Long2DoubleOpenHashMap sole = new Long2DoubleOpenHashMap();
        for (int row : rows) {
            sole.mergeDouble(
                    key.applyAsLong(row),
                    outcome.applyAsDouble(row),
                    (first, next) -> first == next ? first : Double.NaN);
        }
        return sole;
    }

    private double decisions(IntPredicate counts) {
        return Arrays.stream(rows).filter(counts).mapToDouble(raw::weight).sum();
    }
}
