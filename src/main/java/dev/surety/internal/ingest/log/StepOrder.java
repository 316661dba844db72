package dev.surety.internal.ingest.log;

import dev.surety.internal.format.window.EpisodeOrder;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Dictionary;
import dev.surety.table.Doubles;
import dev.surety.table.Findings;
import dev.surety.table.Ints;
import dev.surety.table.OrderColumn;
import dev.surety.table.Permutations;
import dev.surety.table.Table;
import java.util.BitSet;

/** The order of a log's rows by their episode and their step, or else their time, as {@link EpisodeAssembler} will find it. */
final class StepOrder implements EpisodeOrder {
    private static final int ROWS_PER_CLAIM = 4096;
    private static final long BYTES_PER_ROW = 24;

    private final Table table;
    private final int[] episodeCells;
    private final int orderCell;
    private final Dictionary names;
    private final Ints episode = new Ints();
    private final OrderColumn order;

    StepOrder(Table table) {
        this.table = table;
        this.episodeCells = table.cells(LogColumns.EPISODE);
        this.orderCell = table.cell(table.has(LogColumns.STEP) ? LogColumns.STEP : LogColumns.TIME);
        this.names = new Dictionary(table, Integer.MAX_VALUE, "episodes");
        this.order = new OrderColumn(table, orderCell);
    }

    @Override
    public void read() {
        if (episode.size() % ROWS_PER_CLAIM == 0) {
            table.claim(BYTES_PER_ROW * ROWS_PER_CLAIM);
        }
        episode.add(RawLog.readOwner(names, episodeCells));
        order.read();
    }

    @Override
    public Sorted sorted() {
        Doubles key = order.values();
        int[] rows = Permutations.grouped(episode, names.size(), (a, b) -> Double.compare(key.get(a), key.get(b)));
        BitSet starts = new BitSet();
        for (int place = 0; place < rows.length; place++) {
            if (place == 0 || episode.get(rows[place]) != episode.get(rows[place - 1])) {
                starts.set(place);
            } else if (key.get(rows[place]) == key.get(rows[place - 1])) {
                throw BadTableException.of(Message.of(
                        "Episode %s has two rows with the same %s, so it is unclear which came first, and %s needs to know. Name a column that tells them apart with %s.",
                        Findings.quote(names.get(episode.get(rows[place]))),
                        Findings.quote(table.nameOf(orderCell)),
                        Message.parameter("compute"),
                        Message.parameter("step")));
            }
        }
        return new Sorted(rows, starts);
    }
}
