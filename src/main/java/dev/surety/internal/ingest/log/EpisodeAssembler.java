package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.Doubles;
import dev.surety.table.Findings;
import dev.surety.table.Permutations;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Puts a log's rows into episodes, and settles every decision's successor in the raw log's {@code next} column. */
final class EpisodeAssembler {

    private final RawLog raw;
    private final Table table;
    private final EpisodeEndResolver endings;
    private final boolean named;
    private final int[] order;
    private final BitSet starts = new BitSet();
    private final IntArrayList names = new IntArrayList();
    private int size;
    private int firstBreak = -1;
    private int breaks;

    /** Whether only the file's order says which of two rows of a named episode came first. */
    private boolean orderGuessed;

    private EpisodeAssembler(RawLog raw, EpisodeEndResolver endings) {
        this.raw = raw;
        this.table = raw.table;
        this.endings = endings;
        this.named = table.has(LogColumns.EPISODE);
        this.order = named ? byEpisode() : byStepIfDistinct();
    }

    /**
     * Returns the decisions in their canonical order.
     *
     * @param fromQuery whether the order of the file's rows means nothing
     */
    static DecisionOrder arrange(RawLog raw, EpisodeEndResolver endings, boolean fromQuery) {
        EpisodeAssembler episodes = new EpisodeAssembler(raw, endings);
        int from = 0;
        for (int i = 1; i <= raw.rows(); i++) {
            if (i == raw.rows() || episodes.beginsAt(i)) {
                episodes.settle(from, i);
                from = i;
            }
        }
        DecisionOrder decisions = episodes.finish();
        if (fromQuery
                && decisions.isOrdered()
                && (episodes.orderGuessed
                        || (!episodes.named && decisions.starts().cardinality() < raw.rows()))) {
            throw BadTableException.of(Message.of(
                    "A query's rows have no order, so episodes need a column that names them, and a step or a time that differs on each of their rows. Give those with %s and %s.",
                    Message.parameter("episode"), Message.parameter("step")));
        }
        return decisions;
    }

    private int[] byEpisode() {
        int[] inOrder = raw.episodes.inOrder();
        raw.episode.renumber(Permutations.inverse(inOrder, inOrder.length));
        Doubles key = raw.step != null ? raw.step : raw.time;
        int[] rows = Permutations.grouped(
                raw.episode, inOrder.length, (a, b) -> key == null ? 0 : Double.compare(key.get(a), key.get(b)));
        raw.episode.renumber(inOrder);
        return rows;
    }

    /** Steps that never repeat count through the whole file. Otherwise they restart with each episode, and file order holds. */
    private int[] byStepIfDistinct() {
        Doubles step = raw.step;
        if (step != null) {
            int[] sorted = Permutations.sorted(raw.rows(), (a, b) -> Double.compare(step.get(a), step.get(b)));
            if (IntStream.range(1, sorted.length).allMatch(i -> step.get(sorted[i - 1]) < step.get(sorted[i]))) {
                return sorted;
            }
        }
        return IntStream.range(0, raw.rows()).toArray();
    }

    private boolean beginsAt(int position) {
        int row = order[position];
        int before = order[position - 1];
        if (named) {
            return raw.episode.get(row) != raw.episode.get(before);
        }
        return raw.isFinalState(before)
                || (raw.flags.get(before) != 0 && !raw.isFinalState(row))
                || (raw.step != null && raw.step.get(row) <= raw.step.get(before));
    }

    /** Settles one episode, and moves its decisions to the front of the order. */
    private void settle(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            requireSequence(order[i - 1], order[i], i == to - 1);
        }
        int lastRow = order[to - 1];
        int end = raw.isFinalState(lastRow) ? to - 1 : to;
        if (end == from) {
            table.findings()
                    .warn(
                            "no decision",
                            () -> "The episode on line " + table.lineOf(lastRow)
                                    + " has no action, and was left out, as were any like it.");
            return;
        }
        for (int i = from; i + 1 < to; i++) {
            int following = raw.state.get(order[i + 1]);
            if (raw.next.get(order[i]) == RawLog.BLANK) {
                raw.next.set(order[i], following);
            } else if (raw.next.get(order[i]) != following && breaks++ == 0) {
                firstBreak = order[i];
            }
        }
        int last = order[end - 1];
        raw.next.set(last, endings.successor(last, raw.flags.get(last) | raw.flags.get(lastRow), raw.next.get(last)));
        starts.set(size);
        if (named) {
            names.add(raw.episode.get(last));
        }
        System.arraycopy(order, from, order, size, end - from);
        size += end - from;
    }

    private void requireSequence(int before, int row, boolean last) {
        Doubles step = raw.step;
        Doubles time = raw.time;
        orderGuessed |= named && step == null && (time == null || time.get(row) == time.get(before));
        if (step != null && step.get(row) == step.get(before)) {
            table.fault(
                    row,
                    LogColumns.STEP,
                    Message.of(
                            "Episode %s already has this step, on line %s.%s",
                            Findings.quote(raw.episodes.get(raw.episode.get(row))), table.lineOf(before), ofAgents()));
        } else if (raw.isFinalState(before)) {
            table.fault(before, LogColumns.ACTION, "The row has no action. Only an episode's last row may lack one.");
        } else if (raw.flags.get(before) != 0 && !(last && raw.isFinalState(row))) {
            Column flag = (raw.flags.get(before) & RawLog.TRUNCATED) != 0
                    ? LogColumns.TRUNCATED
                    : table.has(LogColumns.TERMINAL) ? LogColumns.TERMINAL : LogColumns.DONE;
            table.fault(
                    before,
                    flag,
                    Message.of(
                            "The episode is flagged as ending here, but goes on at line %s. Give each episode its own id, and order its rows with %s. "
                                    + "If the column is no end flag, switch it off with %s.%s",
                            table.lineOf(row),
                            Message.parameter("step"),
                            Message.parameter(flag.parameter()),
                            ofAgents()));
        } else if (time != null && time.get(row) < time.get(before) && (named || !table.has(LogColumns.NEXT_STATE))) {
            table.fault(
                    row,
                    LogColumns.TIME,
                    "The time is earlier than that of the step before, on line " + table.lineOf(before) + ".");
        } else if (time != null && time.get(row) < time.get(before) && breaks++ == 0) {
            firstBreak = before;
        } else if (step != null
                && step.get(row) - step.get(before) > 1
                && step.get(row) < 1e6
                && raw.next.get(before) == RawLog.BLANK) {
            table.findings()
                    .warn(
                            "gap",
                            () ->
                                    ("The step jumps between lines %d and %d. The later row was taken as the earlier one's successor, "
                                                    + "which is wrong if rows are missing.")
                                            .formatted(table.lineOf(before), table.lineOf(row)));
        }
    }

    /**
     * Returns advice for a file in which several agents share an episode. RLlib gives all the agents of an episode one
     * id, and tells them apart by a column of its own.
     */
    private Message ofAgents() {
        int agent = table.find("agent_index");
        return named && agent >= 0 && ArrayUtils.contains(table.ignoredCells(), agent)
                ? Message.of(
                        " If several agents share the episode, give each its own with %s, which is sound only if they do not affect each other.",
                        Message.parameter(
                                "episode",
                                table.nameOf(table.cells(LogColumns.EPISODE)[0]) + "," + table.nameOf(agent)))
                : Message.plain("");
    }

    private DecisionOrder finish() {
        table.findings().requireNoFaults();
        int[] decisions = size == order.length ? order : Arrays.copyOf(order, size);
        // A broken chain shows that file order is not step order, and a file sorted by outcome would pass any replay.
        boolean unordered = breaks > 0 && (!named || orderGuessed);
        if (breaks > 0) {
            table.findings()
                    .warn(
                            "chain",
                            () -> "On %s line %d, the next row does not continue from next_state. %s"
                                    .formatted(
                                            breaks == 1 ? "one row, on" : Figures.count(breaks) + " rows, the first on",
                                            table.lineOf(firstBreak),
                                            unordered
                                                    ? "The rows were read as transitions without an order. Add episode and step columns to keep it."
                                                    : "Rows may be missing, which is safe only if that has nothing to do with their outcome."));
        } else if (orderGuessed) {
            table.findings()
                    .warn(
                            "file order",
                            () -> "There is no step column, so each episode's rows were taken in the file's order.");
        }
        if (unordered && endings.guessesEnds()) {
            throw BadTableException.at(
                    table.lineOf(firstBreak),
                    "next_state",
                    "The next row does not continue from here, so it is unclear which rows end an episode. Add episode and step columns, or end flags.");
        } else if (unordered) {
            return DecisionOrder.unordered(decisions);
        }
        return named
                ? new DecisionOrder(decisions, starts, number -> raw.episodes.get(names.getInt(number)))
                : DecisionOrder.numbered(decisions, starts);
    }
}
