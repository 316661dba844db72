package dev.surety.internal.ingest.log;

import dev.surety.internal.ingest.sketch.ColumnSample;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.ingest.sketch.KeySample;
import dev.surety.table.Cells;
import dev.surety.table.Ints;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is kept, while a log is read, of the cells that its canonical form drops or rewrites. */
final class RowSamples {

    /**
     * This many keys are enough to meet a few rewards that come once in a thousand rows, and to see an overlap of 1%.
     */
    static final int MOST_KEYS = 4096;

    /** The ignored columns of a wide file share this many keys, which bounds their memory. */
    private static final int KEYS_OF_ALL_COLUMNS = 32 * MOST_KEYS;

    private static final int FEWEST_KEYS = 64;

    private static final int MOST_GROUPING_COLUMNS = 16;

    /** The rows whose dates are read in one ignored column, and in all of them. A change that more would show is too small to mislead. */
    static final int MOST_DATES = 1 << 18;

    private static final int DATES_OF_ALL_COLUMNS = 16 * MOST_DATES;

    final List<ColumnSample> ignored = new ArrayList<>();
    final List<DateSample> dates = new ArrayList<>();
    final IdColumns ids;

    /**
     * For counts, these lists hold a hash of each row's value in the first ignored columns, which may be what the rows
     * were grouped by.
     */
    final List<Ints> groups = new ArrayList<>();

    /** This sample is of the episode or unit column. */
    final @Nullable ColumnSample owner;

    /** The time as it is spelt, which is all that is known of it in a reading that switches it off. */
    final @Nullable ColumnSample clock;

    /** This sample keys each row by its owner and its step, or else its time. */
    final KeySample byMoment;

    /** This sample keys each row by its place in the file. */
    final KeySample byPlace;

    /** The sum of all the rows' hashes. */
    long wholeFile;

    private final Cells current;
    private final boolean original;
    private final boolean byUnit;
    private final int momentCell;
    private final int[] actionCells;
    private final LongArrayList actionHashes = new LongArrayList();

    /**
     * Prepares the samples of a table's columns.
     *
     * @param original false for a canonical form, whose row order and unmapped columns are the service's own
     */
    RowSamples(Table table, boolean original) {
        this.current = table.current();
        this.original = original;
        int[] unused = original ? table.ignoredCells() : new int[0];
        int keys = Math.max(FEWEST_KEYS, Math.min(MOST_KEYS, KEYS_OF_ALL_COLUMNS / Math.max(1, unused.length)));
        Arrays.stream(unused).forEach(cell -> ignored.add(new ColumnSample(table, new int[] {cell}, keys)));
        // Counts are read whole, since a day's shares are lost with any of its rows.
        int dated = table.has(LogColumns.COUNT)
                ? Integer.MAX_VALUE
                : Math.max(MOST_KEYS, Math.min(MOST_DATES, DATES_OF_ALL_COLUMNS / Math.max(1, unused.length)));
        Arrays.stream(unused).forEach(cell -> dates.add(new DateSample(table, cell, dated)));
        IntStream.range(0, table.has(LogColumns.COUNT) ? Math.min(unused.length, MOST_GROUPING_COLUMNS) : 0)
                .forEach(column -> groups.add(new Ints()));
        this.byUnit = table.has(LogColumns.UNIT);
        this.ids = new IdColumns(table, unused);
        int[] ownerCells = table.cells(LogColumns.owner(table));
        int step = table.cell(LogColumns.STEP);
        int time = table.cell(LogColumns.TIME);
        int clockCell = time >= 0 || ownerCells.length > 0 || !original ? time : step;
        this.owner = ownerCells.length == 0 ? null : new ColumnSample(table, ownerCells, MOST_KEYS);
        this.clock = clockCell < 0 ? null : new ColumnSample(table, new int[] {clockCell}, MOST_KEYS);
        this.momentCell = step >= 0 ? step : time;
        this.byMoment = new KeySample(table, MOST_KEYS);
        this.byPlace = new KeySample(table, MOST_KEYS);
        this.actionCells = table.cells(LogColumns.ACTION);
    }

    /** Samples the table's current row, which the raw log has just taken. */
    void read(RawLog raw) {
        int row = raw.rows() - 1;
        if (raw.action.get(row) == actionHashes.size()) {
            actionHashes.add(Arrays.stream(actionCells).mapToLong(current::hash).sum());
        }
        long cells = Hashes.of(current.hashOfRow());
        long decision = decision(raw, row);
        boolean ends = raw.flags.get(row) != 0;
        wholeFile += cells;
        ids.read(row);
        for (ColumnSample column : ignored) {
            column.read(row, cells, decision, ends);
        }
        for (int column = 0; column < groups.size(); column++) {
            groups.get(column).add(Long.hashCode(current.hash(ignored.get(column).cell)));
        }
        for (DateSample column : dates) {
            column.read(dateKey(raw, row));
        }
        // A longer export turns such a row into a decision with a reward, so it would only disagree.
        if (raw.isFinalState(row) || raw.unknownRewards.has(row)) {
            return;
        }
        if (owner != null) {
            long name = owner.read(row, cells, decision, ends);
            if (momentCell >= 0) {
                byMoment.offer(Hashes.of(name, current.hash(momentCell)), row, cells, decision);
            }
        }
        if (clock != null) {
            clock.read(row, cells, decision, ends);
        }
        if (original) {
            byPlace.offer(Hashes.of(-1, row), row, cells, decision);
        }
    }

    /** Returns a hash of what was done and what came of it, whatever the other columns hold. */
    long decision(RawLog raw, int row) {
        int action = raw.action.get(row);
        long taken = action < 0 || action >= actionHashes.size() ? 0 : actionHashes.getLong(action);
        long hash = Hashes.ofNumber(taken + (raw.flags.get(row) & RawLog.TERMINAL), raw.reward.get(row));
        return raw.count.size() == 0 ? hash : Hashes.ofNumber(hash, raw.count.get(row));
    }

    /** Returns the key under which a row's ignored dates are sampled. A unit has one date, which is that of its earliest row. */
    int dateKey(RawLog raw, int row) {
        return byUnit ? raw.episode.get(row) : raw.inFile(row);
    }
}
