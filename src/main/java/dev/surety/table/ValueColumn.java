package dev.surety.table;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A column of numbers, labels and gaps, at eight bytes a row or less. */
public final class ValueColumn {
    /** Labels and gaps are kept as multiples of this, which lies far beyond any number that a table may hold. */
    private static final double UNIT = 0x1p400;

    private static final double GAP = -UNIT;

    private final Doubles codes;
    private final List<Value> labels;
    private final int @Nullable [] rows;
    private final Object2IntOpenHashMap<String> places = new Object2IntOpenHashMap<>();
    private final LongConsumer memory;

    /**
     * Creates an empty column.
     *
     * @param memory is told how many more bytes the labels take
     */
    public ValueColumn(LongConsumer memory) {
        this.memory = memory;
        this.codes = new Doubles();
        this.labels = new ArrayList<>();
        this.rows = null;
    }

    private ValueColumn(ValueColumn whole, int[] rows) {
        this.memory = whole.memory;
        this.codes = whole.codes;
        this.labels = whole.labels;
        this.rows = Arrays.stream(rows).map(whole::placeOf).toArray();
    }

    /** Returns a view of some rows, to which nothing may be added. */
    public ValueColumn at(int[] some) {
        return new ValueColumn(this, some);
    }

    /** Appends a number, or a gap if it is NaN. */
    public void add(double number) {
        codes.add(Double.isNaN(number) ? GAP : number);
    }

    /** Appends a label, or a gap if it is empty. */
    public void add(String label) {
        if (!label.isEmpty() && !places.containsKey(label)) {
            memory.accept(96 + 2L * label.length());
            places.put(label, labels.size());
            labels.add(Value.of(label));
        }
        codes.add(label.isEmpty() ? GAP : UNIT * (places.getInt(label) + 1));
    }

    public int size() {
        return rows == null ? codes.size() : rows.length;
    }

    public Value get(int row) {
        double code = code(row);
        return code >= UNIT ? labels.get((int) (code / UNIT) - 1) : Value.of(code > GAP ? code : Double.NaN);
    }

    /** Returns a row's number, or NaN for a label or a gap. */
    public double number(int row) {
        double code = code(row);
        return Math.abs(code) < UNIT ? code : Double.NaN;
    }

    /** Returns the place of the row's label among {@link #labels}, or -1. */
    public int labelAt(int row) {
        double code = code(row);
        return code >= UNIT ? (int) (code / UNIT) - 1 : -1;
    }

    /** Returns the column's labels in the order in which they came. */
    public List<String> labels() {
        return labels.stream().map(Value::label).toList();
    }

    public int labelCount() {
        return labels.size();
    }

    /** Gaps, then numbers, then labels. Digests depend on this order. */
    public int compare(int a, int b) {
        return labelAt(a) >= 0 && labelAt(b) >= 0
                ? get(a).label().compareTo(get(b).label())
                : Double.compare(code(a), code(b));
    }

    public void write(CellWriter out, int row) {
        double number = number(row);
        if (Double.isNaN(number)) {
            out.text(get(row).label());
        } else {
            out.number(number);
        }
    }

    private double code(int row) {
        return codes.get(placeOf(row));
    }

    private int placeOf(int row) {
        return rows == null ? row : rows[row];
    }
}
