package dev.surety.internal.format.window;

import dev.surety.table.Spelling;
import dev.surety.table.Value;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** The value of one call of a window function on every row. It first takes the operand's values, and then moves them along. */
public final class CallValues {
    private static final int NO_TEXT = -1;

    /** This code marks text that is its number's own spelling, which most cells are. */
    private static final int SPELT = -2;

    private final double[] numbers;
    private final int[] texts;
    private final List<String> labels = new ArrayList<>();
    private final Object2IntOpenHashMap<String> places = new Object2IntOpenHashMap<>();
    private final LongConsumer memory;

    /**
     * Allocates a value for each row.
     *
     * @param memory is told how many more bytes are about to be kept
     */
    public CallValues(int rows, LongConsumer memory) {
        memory.accept((long) (Double.BYTES + Integer.BYTES) * rows);
        this.numbers = new double[rows];
        this.texts = new int[rows];
        this.memory = memory;
    }

    public void set(int row, Value value) {
        String text = value.text();
        numbers[row] = value.number();
        texts[row] = text == null
                ? NO_TEXT
                : !Double.isNaN(value.number()) && text.equals(Spelling.of(value.number())) ? SPELT : placeOf(text);
    }

    public Value get(int row) {
        int text = texts[row];
        return new Value(
                text == NO_TEXT ? null : text == SPELT ? Spelling.of(numbers[row]) : labels.get(text), numbers[row]);
    }

    /** Replaces the operand's value on each row by the function's. */
    public void apply(WindowFunction function, EpisodeOrder.Sorted order) {
        boolean backwards = function == WindowFunction.LEAD;
        int size = order.rows().length;
        Value carried = function.withoutRows();
        for (int i = 0; i < size; i++) {
            int place = backwards ? size - 1 - i : i;
            if (order.starts().get(backwards ? place + 1 : place)) {
                carried = function.withoutRows();
            }
            int row = order.rows()[place];
            Value operand = get(row);
            set(row, carried);
            carried = function.from(carried, operand);
        }
    }

    private int placeOf(String text) {
        if (!places.containsKey(text)) {
            memory.accept(96 + 2L * text.length());
            places.put(text, labels.size());
            labels.add(text);
        }
        return places.getInt(text);
    }
}
