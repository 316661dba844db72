package dev.surety.internal.format.json;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.format.row.Spool;
import dev.surety.table.BadTableException;
import dev.surety.table.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import tools.jackson.core.JsonParser;

/** Reads JSON Lines, or a JSON array of objects. A first pass collects the keys, since any row may leave some out. */
public final class JsonRowReader implements RowReader {

    private final Map<String, Integer> keys = new LinkedHashMap<>();
    private final BitSet ofMarkedRows = new BitSet();
    private final Predicate<String> marks;
    private final JsonSource source;
    private final boolean array;
    private boolean headed;

    /**
     * Reads the file once for its keys, and opens it again for its rows.
     *
     * @param marks tells the keys that mark a row for {@link #isInMarkedRows}
     */
    public JsonRowReader(Spool spool, Limits limits, Predicate<String> marks) {
        this.marks = marks;
        try (JsonSource first = new JsonSource(spool, limits, Row.MOST_CHARS)) {
            array = first.guarded(() -> {
                collectKeys(first, limits);
                return first.isArray();
            });
        }
        source = new JsonSource(spool, limits, Row.MOST_CHARS);
    }

    public List<String> keys() {
        return List.copyOf(keys.keySet());
    }

    /** Returns whether any row that has a marking key has the key of this cell too. */
    public boolean isInMarkedRows(int cell) {
        return ofMarkedRows.get(cell);
    }

    @Override
    public boolean next(Row row) {
        if (!headed) {
            headed = true;
            row.begin(1);
            keys.keySet().forEach(row::add);
            return true;
        }
        return source.guarded(() -> {
            if (!source.nextObject()) {
                return false;
            }
            row.begin(source.line());
            JsonParser parser = source.parser();
            String[] cells = new String[keys.size()];
            for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                int cell = requireNonNull(keys.get(key));
                if (cells[cell] != null) {
                    throw BadTableException.at(row.line(), key, "The row has this key twice.");
                }
                parser.nextToken();
                cells[cell] = source.cell();
            }
            Arrays.stream(cells).forEach(cell -> row.add(requireNonNullElse(cell, "")));
            return true;
        });
    }

    @Override
    public String format() {
        return array ? "JSON array" : "JSON Lines";
    }

    @Override
    public boolean omitsEmptyColumns() {
        return true;
    }

    @Override
    public void close() {
        source.close();
    }

    private void collectKeys(JsonSource first, Limits limits) {
        JsonParser parser = first.parser();
        BitSet own = new BitSet();
        while (first.nextObject()) {
            boolean marked = false;
            own.clear();
            for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                own.set(keys.computeIfAbsent(key, fresh -> keys.size()));
                marked |= marks.test(key);
                if (keys.size() > limits.columns()) {
                    throw BadTableException.pastLimit("columns", limits.columns(), "columns");
                }
                parser.nextToken();
                first.skip();
            }
            if (marked) {
                ofMarkedRows.or(own);
            }
        }
    }
}
