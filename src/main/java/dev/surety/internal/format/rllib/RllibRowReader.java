package dev.surety.internal.format.rllib;

import dev.surety.internal.format.json.JsonSource;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.format.row.Spool;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import dev.surety.table.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads RLlib's offline JSON, in which each line holds a batch of steps by column. A first pass finds the columns. */
public final class RllibRowReader implements RowReader {

    private static final String REWARDS = "rewards";
    private static final String POLICIES = "policy_batches";
    private static final int LONGEST_PACKED = 32 << 20;
    private static final int BYTES_PER_CELL = 56;

    /** The columns that would change the answer if they were left out. */
    private static final Set<String> VITAL =
            Set.of("eps_id", "t", "actions", REWARDS, "terminateds", "truncateds", "dones", "action_prob");

    private final Limits limits;
    private final LongConsumer memory;
    private final Set<String> columns = new LinkedHashSet<>();
    private final Set<String> unreadable = new LinkedHashSet<>();
    private final Map<String, List<String>> batch = new LinkedHashMap<>();
    private final JsonSource source;
    private @Nullable String policy;
    private long line;
    private int steps;
    private int step;
    private long kept;
    private long claimed;
    private boolean headed;

    /**
     * Reads the file once for its columns, before any row is given.
     *
     * @param unpacked is told the bytes that packed columns give
     */
    public RllibRowReader(Spool spool, Limits limits, Findings findings, LongConsumer memory, LongConsumer unpacked) {
        this.limits = limits;
        this.memory = memory;
        try (JsonSource first = new JsonSource(spool, limits, LONGEST_PACKED)) {
            while (nextBatch(first, unpacked)) {
                columns.addAll(batch.keySet());
                requireFew(columns.size() + unreadable.size());
            }
        }
        columns.removeAll(unreadable);
        for (String column : unreadable) {
            findings.warn(
                    "unread " + column,
                    () -> "The column " + Findings.quote(column) + " was left out, since it does not hold one readable "
                            + "value for each step. If it is packed, write it again with output_compress_columns=[].");
        }
        steps = 0;
        source = new JsonSource(spool, limits, LONGEST_PACKED);
    }

    /** Returns whether the first object says that it is a batch, and has more than a single reward. */
    public static boolean recognises(Spool spool, Limits limits) {
        try (JsonSource first = new JsonSource(spool, limits, Row.MOST_CHARS)) {
            return first.guarded(() -> {
                JsonParser parser = first.parser();
                boolean typed = false;
                boolean columnar = false;
                for (String key = first.nextObject() ? parser.nextName() : null; key != null; key = parser.nextName()) {
                    JsonToken value = parser.nextToken();
                    typed |= key.equals("type")
                            && value == JsonToken.VALUE_STRING
                            && parser.getString().matches("SampleBatch|MultiAgentBatch");
                    columnar |= key.equals(POLICIES) || (key.equals(REWARDS) && !value.isNumeric());
                    first.skip();
                }
                return typed && columnar;
            });
        }
    }

    @Override
    public boolean next(Row row) {
        if (!headed) {
            headed = true;
            row.begin(1);
            columns.forEach(row::add);
            return true;
        }
        while (step >= steps) {
            if (!nextBatch(source, bytes -> {})) {
                return false;
            }
        }
        row.begin(line);
        for (String column : columns) {
            List<String> cells = batch.get(column);
            row.add(cells == null ? "" : cells.get(step));
        }
        step++;
        return true;
    }

    @Override
    public String format() {
        return "RLlib batches";
    }

    @Override
    public void close() {
        source.close();
    }

    private boolean nextBatch(JsonSource from, LongConsumer unpacked) {
        batch.clear();
        kept = 0;
        return from.guarded(() -> {
            if (!from.nextObject()) {
                return false;
            }
            line = from.line();
            readColumns(from, unpacked, true);
            List<String> rewards = batch.get(REWARDS);
            if (rewards == null) {
                throw BadTableException.at(line, REWARDS, "The batch has no list of rewards.");
            }
            steps = rewards.size();
            step = 0;
            for (String column : List.copyOf(batch.keySet())) {
                int size = batch.getOrDefault(column, List.of()).size();
                if (size != steps) {
                    leaveOut(column, "The batch has %d rewards, and %d values in this column.".formatted(steps, size));
                }
            }
            return true;
        });
    }

    private void readColumns(JsonSource from, LongConsumer unpacked, boolean outermost) {
        JsonParser parser = from.parser();
        Set<String> seen = new HashSet<>();
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            String column = key;
            JsonToken value = parser.nextToken();
            if (!seen.add(column) || batch.containsKey(column)) {
                throw BadTableException.at(line, column, "The batch has this key twice.");
            }
            requireFew(seen.size());
            if (outermost && column.equals(POLICIES) && value == JsonToken.START_OBJECT) {
                readPolicies(from, unpacked);
            } else if (value == JsonToken.START_ARRAY) {
                List<String> cells = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    String cell = from.cell();
                    keep(cell.length());
                    cells.add(cell);
                }
                batch.put(column, cells);
            } else if (value == JsonToken.VALUE_STRING && parser.getString().startsWith(PackedColumn.PREFIX)) {
                PackedColumn.cells(parser.getString(), unpacked, this::keep)
                        .ifPresentOrElse(
                                cells -> batch.put(column, cells),
                                () -> leaveOut(
                                        column,
                                        "The packed column is not read. Write it again with output_compress_columns=[]."));
            } else {
                from.skip();
                if (!column.equals("type") && !column.equals("count")) {
                    leaveOut(column, "The column must be a list with one value for each step.");
                }
            }
        }
    }

    private void readPolicies(JsonSource from, LongConsumer unpacked) {
        JsonParser parser = from.parser();
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            if (policy != null && !policy.equals(name)) {
                throw BadTableException.at(
                        line,
                        POLICIES,
                        "The batches hold the steps of the policies %s and %s. Send one policy's at a time."
                                .formatted(Findings.quote(policy), Findings.quote(name)));
            } else if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw BadTableException.at(line, POLICIES, "A policy's batch must be a JSON object.");
            }
            policy = name;
            readColumns(from, unpacked, false);
        }
    }

    private void leaveOut(String column, String otherwise) {
        if (VITAL.contains(column)) {
            throw BadTableException.at(line, column, otherwise);
        }
        batch.remove(column);
        unreadable.add(column);
    }

    /** Claims memory for a cell. One batch is in memory at a time, so only the largest is claimed. */
    private void keep(long length) {
        kept += length + BYTES_PER_CELL;
        if (kept > claimed) {
            long more = kept - claimed + (1 << 20);
            memory.accept(more);
            claimed += more;
        }
    }

    private void requireFew(int count) {
        if (count > limits.columns()) {
            throw BadTableException.pastLimit("columns", limits.columns(), "columns");
        }
    }
}
