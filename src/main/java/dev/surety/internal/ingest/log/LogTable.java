package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.table.BadTableException;
import dev.surety.table.CellWriter;
import dev.surety.table.Content;
import dev.surety.table.Doubles;
import dev.surety.table.ReadyLabel;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A log in its canonical form. Episodes are sorted by name, steps count from 0, and the end flags are resolved. Rows
 * without an order become sorted counts.
 */
public final class LogTable implements Content {

    private static final ReadyLabel NONE = ReadyLabel.of("");
    private static final int MOST_READY = 1 << 15;

    private final RawLog raw;
    private final DecisionOrder arrangement;
    private final int[] order;
    private final Labels states;
    private final Labels actions;
    private final ReadyLabel[] readyStates;
    private final ReadyLabel[] readyActions;

    /** Whether these are counts that keep their propensities. Only those of single decisions can use them. */
    private final boolean weighted;

    /** The times of counts of single decisions, or null. Other counts do not show when their episodes began, and keep none. */
    private final @Nullable Doubles countedTime;

    private final boolean hasUnknownOutcomes;

    /**
     * Holds a log's sizes.
     *
     * @param moves about how many distinct triples of state, action and successor there are
     */
    public record Summary(int rows, long transitions, long episodes, int states, int actions, long moves) {}

    LogTable(RawLog raw, DecisionOrder arrangement, Labels states, Labels actions, boolean hasUnknownOutcomes) {
        this.raw = raw;
        this.hasUnknownOutcomes = hasUnknownOutcomes;
        this.arrangement = arrangement;
        this.order = arrangement.order();
        this.states = states;
        this.actions = actions;
        this.readyStates = ready(states);
        this.readyActions = ready(actions);
        boolean countedDecisions = arrangement.episodeName() == null && isOneStep();
        this.weighted = raw.hasPropensities() && countedDecisions;
        this.countedTime = countedDecisions ? raw.time : null;
    }

    public Summary summary() {
        if (arrangement.episodeName() != null) {
            return new Summary(
                    order.length,
                    order.length,
                    arrangement.starts().cardinality(),
                    states.size(),
                    actions.size(),
                    moves());
        }
        int rows = (int) IntStream.range(0, order.length)
                .filter(i -> endsGroup(i, countedTime))
                .count();
        double total = Arrays.stream(order).mapToDouble(raw::weight).sum();
        if (total > 1e15) {
            throw BadTableException.at(raw.table.lineOf(0), "count", "The counts sum to more than 1e15.");
        }
        return new Summary(rows, (long) total, isOneStep() ? (long) total : 0, states.size(), actions.size(), moves());
    }

    /** Returns the version of the first format that has all its columns. */
    public int formatVersion() {
        return countedTime != null || hasUnknownOutcomes || raw.isRollout()
                ? 3
                : weighted || !raw.extras.all.isEmpty() ? 2 : 1;
    }

    /** Returns the digest that counts with times had while their times were dropped. It is empty for any other log. */
    public Optional<String> digestWithoutTimes() {
        Content untimed = out -> writeCounts(out, null);
        return countedTime == null ? Optional.empty() : Optional.of(untimed.sha256());
    }

    private boolean isOneStep() {
        return arrangement.isOneStep(raw);
    }

    /**
     * Returns a hash of the episodes in which their names and order do not count, nor whether equal rows were grouped.
     */
    long hashWithoutNames() {
        boolean ordered = arrangement.episodeName() != null;
        Doubles time = ordered ? raw.time : countedTime;
        long sum = 0;
        long episode = 0;
        for (int i = 0; i < order.length; i++) {
            int row = order[i];
            int next = raw.next.get(row);
            episode = Hashes.of(
                    episode + states.get(raw.state.get(row)).hashCode(),
                    actions.get(raw.action.get(row)).hashCode());
            episode = Hashes.ofNumber(
                    episode + (next < 0 ? next : states.get(next).hashCode()), raw.reward.get(row));
            episode = time != null ? Hashes.ofNumber(episode, time.get(row)) : episode;
            if (!ordered || i + 1 == order.length || arrangement.starts().get(i + 1)) {
                sum += episode * (long) raw.weight(row);
                episode = 0;
            }
        }
        return sum;
    }

    @Override
    public void writeTo(CellWriter out) {
        IntFunction<String> episodeName = arrangement.episodeName();
        if (episodeName == null) {
            writeCounts(out, countedTime);
        } else {
            writeEpisodes(out, episodeName);
        }
    }

    private void writeEpisodes(CellWriter out, IntFunction<String> episodeName) {
        Doubles time = raw.time;
        header(
                out,
                "episode",
                "step",
                time == null ? "" : "time",
                "state",
                "action",
                "reward",
                "next_state",
                "terminal",
                "truncated",
                raw.hasPropensities() ? "propensity" : "");
        ReadyLabel name = NONE;
        int episodes = 0;
        int step = 0;
        for (int i = 0; i < order.length; i++) {
            int row = order[i];
            if (arrangement.starts().get(i)) {
                name = ReadyLabel.of(episodeName.apply(episodes++));
                step = 0;
            }
            out.label(name);
            out.number(step++);
            if (time != null) {
                out.number(time.get(row));
            }
            writeTransition(out, row);
            boolean last = i + 1 == order.length || arrangement.starts().get(i + 1);
            out.number(last && raw.next.get(row) != Log.END ? 1 : 0);
            if (raw.hasPropensities()) {
                out.number(raw.propensity.get(row));
            }
            raw.extras.write(out, row);
            out.endRow();
        }
    }

    private void writeCounts(CellWriter out, @Nullable Doubles time) {
        header(
                out,
                time == null ? "" : "time",
                "state",
                "action",
                "reward",
                "next_state",
                "terminal",
                weighted ? "propensity" : "",
                "count");
        double count = 0;
        for (int i = 0; i < order.length; i++) {
            count += raw.weight(order[i]);
            if (endsGroup(i, time)) {
                if (time != null) {
                    out.number(time.get(order[i]));
                }
                writeTransition(out, order[i]);
                if (weighted) {
                    out.number(raw.propensity.get(order[i]));
                }
                out.number(count);
                raw.extras.write(out, order[i]);
                out.endRow();
                count = 0;
            }
        }
    }

    /** Writes the header. An empty name stands for a column that is absent. */
    private void header(CellWriter out, String... names) {
        out.header(Stream.concat(
                        Arrays.stream(names).filter(name -> !name.isEmpty()),
                        raw.extras.all.stream().map(ExtraColumn::header))
                .toArray(String[]::new));
    }

    private void writeTransition(CellWriter out, int row) {
        int next = raw.next.get(row);
        write(out, states, readyStates, raw.state.get(row));
        write(out, actions, readyActions, raw.action.get(row));
        if (raw.unknownRewards.has(row)) {
            out.text("");
        } else {
            out.number(raw.reward.get(row));
        }
        write(out, states, readyStates, next);
        out.number(next == Log.END ? 1 : 0);
    }

    private static ReadyLabel[] ready(Labels labels) {
        return IntStream.range(0, Math.min(labels.size(), MOST_READY))
                .mapToObj(labels::get)
                .map(ReadyLabel::of)
                .toArray(ReadyLabel[]::new);
    }

    private static void write(CellWriter out, Labels labels, ReadyLabel[] ready, int number) {
        if (number < ready.length) {
            out.label(number < 0 ? NONE : ready[number]);
        } else {
            out.text(labels.get(number));
        }
    }

    private boolean endsGroup(int position, @Nullable Doubles time) {
        if (position + 1 == order.length) {
            return true;
        }
        int a = order[position];
        int b = order[position + 1];
        return raw.state.get(a) != raw.state.get(b)
                || raw.action.get(a) != raw.action.get(b)
                || raw.next.get(a) != raw.next.get(b)
                || raw.reward.get(a) != raw.reward.get(b)
                || (weighted && raw.propensity.get(a) != raw.propensity.get(b))
                || raw.extras.compare(a, b) != 0
                || (time != null && time.get(a) != time.get(b));
    }

    /**
     * Estimates the number of distinct moves by linear counting, since an exact count would take more memory than the
     * log. A job's memory is planned from it.
     */
    private long moves() {
        int bits = Integer.highestOneBit(Math.max(1 << 12, order.length / 2));
        BitSet seen = new BitSet(bits);
        for (int row : order) {
            long pair = HashCommon.murmurHash3(Space.key(raw.state.get(row), raw.action.get(row)));
            seen.set((int) HashCommon.murmurHash3(pair + raw.next.get(row)) & (bits - 1));
        }
        return (long) Math.min(order.length, 1 - bits * Math.log1p(-(double) seen.cardinality() / bits));
    }
}
