package dev.surety.internal.canonical;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.ingest.log.LogColumns;
import dev.surety.table.Cells;
import dev.surety.table.Column;
import dev.surety.table.Dictionary;
import dev.surety.table.Permutations;
import dev.surety.table.Table;
import dev.surety.table.ValueColumn;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a canonical log as the releases did, through the upload's reader. {@link CanonicalLog} must agree with it. */
public final class ReferenceLogReader {

    private ReferenceLogReader() {}

    /** With its features, metrics and scores. */
    public static LoadedLog loadWhole(InputStream canonical, int rows) throws IOException {
        Table table = Table.canonical(canonical, LogColumns.ALL);
        Dictionary states = new Dictionary(table, Integer.MAX_VALUE, "states");
        Dictionary actions = new Dictionary(table, Integer.MAX_VALUE, "actions");
        int stepCell = table.cell(LogColumns.STEP);
        int timeCell = table.cell(LogColumns.TIME);
        int stateCell = table.cell(LogColumns.STATE);
        int actionCell = table.cell(LogColumns.ACTION);
        int rewardCell = table.cell(LogColumns.REWARD);
        int nextCell = table.cell(LogColumns.NEXT_STATE);
        int terminalCell = table.cell(LogColumns.TERMINAL);
        int propensityCell = table.cell(LogColumns.PROPENSITY);
        int countCell = table.cell(LogColumns.COUNT);

        int[] pair = new int[rows];
        int[] next = new int[rows];
        double[] reward = new double[rows];
        double[] time = timeCell < 0 ? null : new double[rows];
        double[] propensity = propensityCell < 0 ? null : new double[rows];
        long[] count = countCell < 0 ? null : new long[rows];
        BitSet starts = new BitSet(rows);
        Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();
        pairs.defaultReturnValue(-1);
        Cells current = table.current();
        Loader extras = new Loader(table);
        for (int row = 0; table.next(); row++) {
            int fresh = pairs.size();
            int known = pairs.putIfAbsent(Space.key(states.read(stateCell), actions.read(actionCell)), fresh);
            pair[row] = known < 0 ? fresh : known;
            next[row] = current.flag(terminalCell)
                    ? Log.END
                    : current.isBlank(nextCell) ? Log.UNKNOWN : states.read(nextCell);
            reward[row] = current.isBlank(rewardCell) ? Double.NaN : current.number(rewardCell);
            extras.read();
            starts.set(row, stepCell >= 0 && current.number(stepCell) == 0);
            if (time != null) {
                time[row] = current.number(timeCell);
            }
            if (propensity != null) {
                propensity[row] = current.number(propensityCell);
            }
            if (count != null) {
                count[row] = (long) current.number(countCell);
            }
        }
        if (table.size() != rows) {
            throw new IOException("The log has " + table.size() + " rows, and not " + rows);
        }
        if (count != null && Arrays.stream(next).allMatch(successor -> successor == Log.END)) {
            starts.set(0, rows);
        }
        Space space = renumber(states, actions, pairs, pair, next);
        return new LoadedLog(new Log(space, pair, next, reward, starts, time, propensity, count), extras.extras);
    }

    /** Changes the numbers given in order of appearance to those of the sorted space. */
    private static Space renumber(
            Dictionary states, Dictionary actions, Long2IntOpenHashMap pairs, int[] pair, int[] next) {
        int[] stateOrder = states.inOrder();
        int[] actionOrder = actions.inOrder();
        int[] stateRank = Permutations.inverse(stateOrder, states.size());
        int[] actionRank = Permutations.inverse(actionOrder, actions.size());
        long[] keys = new long[pairs.size()];
        pairs.long2IntEntrySet()
                .fastForEach(entry -> keys[entry.getIntValue()] =
                        Space.key(stateRank[(int) (entry.getLongKey() >>> 32)], actionRank[(int) entry.getLongKey()]));
        Space space = Space.of(
                Labels.of(Arrays.stream(stateOrder).mapToObj(states::get).toList()),
                Labels.of(Arrays.stream(actionOrder).mapToObj(actions::get).toList()),
                keys);
        int[] sorted = Arrays.stream(keys)
                .mapToInt(key -> space.pair((int) (key >>> 32), (int) key))
                .toArray();
        for (int row = 0; row < pair.length; row++) {
            pair[row] = sorted[pair[row]];
            next[row] = next[row] < 0 ? next[row] : stateRank[next[row]];
        }
        return space;
    }

    /** Reads them from canonical rows. */
    static final class Loader {
        private final Table table;
        private final List<Runnable> readers = new ArrayList<>();
        final Extras extras;

        Loader(Table table) {
            this.table = table;
            this.extras =
                    new Extras(columns(LogColumns.FEATURES), columns(LogColumns.METRICS), columns(LogColumns.SCORES));
        }

        void read() {
            for (Runnable reader : readers) {
                reader.run();
            }
        }

        private Map<String, ValueColumn> columns(Column role) {
            Map<String, ValueColumn> columns = new LinkedHashMap<>();
            for (int cell : table.cells(role)) {
                ValueColumn values = new ValueColumn(bytes -> {});
                columns.put(table.nameOf(cell).substring(role.name().length()), values);
                readers.add(() -> read(cell, values));
            }
            return columns;
        }

        private void read(int cell, ValueColumn values) {
            Cells current = table.current();
            double number = current.storedNumber(cell);
            if (Double.isNaN(number)) {
                values.add(current.text(cell));
            } else {
                values.add(number);
            }
        }
    }
}
