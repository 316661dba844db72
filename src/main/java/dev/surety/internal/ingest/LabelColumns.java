package dev.surety.internal.ingest;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.message.Message;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.Dictionary;
import dev.surety.table.Findings;
import dev.surety.table.Ints;
import dev.surety.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Reads a label from one cell, or builds it from several, some of them binned. */
public final class LabelColumns {
    private final Table table;
    private final Dictionary dictionary;
    private final int[] cells;
    private final Map<Integer, Bins> binsByPart;

    private LabelColumns(Table table, Dictionary dictionary, int[] cells, Map<Integer, Bins> binsByPart) {
        this.table = table;
        this.dictionary = dictionary;
        this.cells = cells;
        this.binsByPart = binsByPart;
    }

    public static LabelColumns states(Table table, Column column, List<Bins> bins) {
        return binned(table, column, new Dictionary(table, table.limits().states(), "states"), bins);
    }

    public static LabelColumns actions(Table table, Column column) {
        return actions(table, column, List.of());
    }

    public static LabelColumns actions(Table table, Column column, List<Bins> bins) {
        return binned(table, column, new Dictionary(table, table.limits().actions(), "actions"), bins);
    }

    private static LabelColumns binned(Table table, Column column, Dictionary dictionary, List<Bins> bins) {
        int[] cells = table.cells(column);
        Map<Integer, Bins> binsByPart = new HashMap<>();
        for (Bins each : bins) {
            int part = ArrayUtils.indexOf(cells, table.find(each.column()));
            if (part < 0 || binsByPart.put(part, each) != null) {
                throw new MalformedRequestException(
                        "bins",
                        Message.of(
                                "Bins must name each column once, and only columns of the state or a log's action. Add %s to %s, or remove its bins.",
                                Findings.quote(each.column()), Message.parameter("state")));
            }
        }
        return new LabelColumns(table, dictionary, cells, binsByPart);
    }

    /** Returns the successor's columns, which are binned as the state's are and share its labels. */
    public LabelColumns successors(Column column) {
        int[] own = table.cells(column);
        if (own.length != 0 && own.length != cells.length) {
            throw BadTableException.of(Message.of(
                    "The state is built from %s columns and the next state from %s. Name as many with %s, "
                            + "or leave that empty to take the state of the episode's next row.",
                    cells.length, own.length, Message.parameter("nextState")));
        }
        return new LabelColumns(table, dictionary, own, binsByPart);
    }

    /** Returns whether the current row leaves all the cells empty, or there are none. */
    public boolean isBlank() {
        for (int cell : cells) {
            if (!table.current().isBlank(cell)) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether all the cells are missing. Unlike in {@link #isBlank}, words such as NA and NULL count too. */
    public boolean isMissing() {
        return Arrays.stream(cells).allMatch(table.current()::isMissing);
    }

    /** Returns the label's number, or -1 after a fault. */
    public int read() {
        if (cells.length == 1 && binsByPart.isEmpty()) {
            return dictionary.read(cells[0]);
        }
        if (cells.length == 0) {
            return dictionary.size() > 0 ? 0 : dictionary.add(LoadedLog.ONLY_STATE, 0);
        }
        String[] parts = new String[cells.length];
        for (int part = 0; part < cells.length; part++) {
            Bins bins = binsByPart.get(part);
            parts[part] = bins == null
                    ? dictionary.normalised(cells[part])
                    : bins.labelOf(table.current().number(cells[part]));
            if (parts[part].isEmpty()) {
                return dictionary.add("", cells[part]);
            }
        }
        return dictionary.add(Labels.join(parts), cells[0]);
    }

    /** Settles the labels, as {@link Dictionary#settle} does. */
    public Labels settle(Ints... columns) {
        return dictionary.settle(columns);
    }

    /** Returns whether an earlier row has had the current row's label. */
    public boolean isKnown() {
        return cells.length == 1 && has(dictionary.normalised(cells[0]));
    }

    /** Returns whether any row has had this label. */
    public boolean has(String label) {
        return IntStream.range(0, dictionary.size()).mapToObj(dictionary::get).anyMatch(label::equals);
    }
}
