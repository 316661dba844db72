package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.ingest.sketch.IdSet;
import dev.surety.table.Doubles;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.core.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * Finds a file's {@link BatchFacts} and ids. It reads no reward, because a trial refuses batches for what is found here, and a
 * trial that chose its batches by their outcomes would be biased.
 */
public final class BatchFactsFinder {
    /** Chance makes the sizes of so many groups of rows all even once in a billion times. */
    private static final int FEWEST_GROUPS = 30;

    /**
     * One value has at most this many votes, so that a crowded one, such as the id of all anonymous visitors, cannot
     * outvote the others.
     */
    private static final int MOST_VOTES = 16;

    /** A key and a row for each episode, and the ids that are kept. */
    private static final int BYTES_PER_EPISODE = 2 * Long.BYTES + IdSet.BYTES_PER_ID;

    /** The times of the first episodes are enough to show that all were repeated. */
    private static final int MOST_TIMES = 20_000;

    private final RawLog raw;
    private final Labels actions;
    private final int[] starts;
    private final List<IdSet> ids = new ArrayList<>();
    private BatchFacts.@Nullable RepeatedId repeatedId;

    /** What is stored beside a dataset for the trials that may take it. */
    public record Found(BatchFacts facts, List<IdSet> ids) {}

    private BatchFactsFinder(RawLog raw, DecisionOrder arrangement, Labels actions) {
        this.raw = raw;
        // What chance decides in a rollout is the arm, which then takes the place of the action.
        this.actions = raw.isRollout() ? Labels.of(List.of(Extras.BASELINE, Extras.CANDIDATE)) : actions;
        int[] order = arrangement.order();
        this.starts = !arrangement.isOrdered() || arrangement.starts().cardinality() == order.length
                ? order
                : arrangement.starts().stream().map(place -> order[place]).toArray();
    }

    /** Finds what a trial needs to know of a file. The actions must have been settled. */
    static Found of(RawLog raw, DecisionOrder arrangement, Labels actions) {
        BatchFactsFinder finder = new BatchFactsFinder(raw, arrangement, actions);
        List<IdColumns.IdColumn> columns = raw.samples.ids.chosen();
        if (!columns.isEmpty()) {
            raw.table.claim((BYTES_PER_EPISODE + IdSet.BYTES_PER_ID * (columns.size() - 1L)) * finder.starts.length);
            double chance = finder.sameActionByChance();
            columns.forEach(column -> finder.add(column, chance));
        }
        // Grouped rows are no single decisions: those of one id or time differ by construction.
        boolean grouped = !arrangement.isOrdered() && raw.table.has(LogColumns.COUNT);
        Doubles time = raw.time;
        return new Found(
                new BatchFacts(
                        grouped ? null : finder.repeatedId,
                        !grouped && time != null && finder.repeatsInTime(time),
                        time == null ? null : finder.lines(time, arrangement.order())),
                List.copyOf(finder.ids));
    }

    /** Returns the ids of the named episodes or units of a canonical log. */
    public static IdSet ofOwners(InputStream canonical) throws IOException {
        LongArrayList hashes = new LongArrayList();
        Table table = Table.canonical(canonical, LogColumns.ALL);
        for (String last = null; table.next(); ) {
            String name = ownerOf(table);
            if (!name.equals(last)) {
                hashes.add(IdSet.hashOf(name));
            }
            last = name;
        }
        long[] sorted = hashes.toLongArray();
        LongArrays.radixSort(sorted);
        return new IdSet(IdSet.OWNER, true, 1, sorted, new short[sorted.length]);
    }

    /** Returns the name of the episode or unit of a canonical log that has this hash. */
    public static String ownerWith(long hash, InputStream canonical) throws IOException {
        Table table = Table.canonical(canonical, LogColumns.ALL);
        while (table.next()) {
            if (IdSet.hashOf(ownerOf(table)) == hash) {
                return ownerOf(table);
            }
        }
        throw new IllegalArgumentException("The log has no episode with the hash " + hash);
    }

    private static String ownerOf(Table canonical) {
        return canonical.current().text(canonical.cell(LogColumns.EPISODE));
    }

    /**
     * Returns how often an action would recur by chance: the mean probability of the logged action, by its state's
     * shares or by its propensity, whichever is higher.
     */
    private double sameActionByChance() {
        Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();
        Int2IntOpenHashMap states = new Int2IntOpenHashMap();
        double propensities = 0;
        for (int row : starts) {
            int state = raw.isRollout() ? 0 : raw.state.get(row);
            pairs.addTo(Space.key(state, raw.assigned(row)), 1);
            states.addTo(state, 1);
            propensities += raw.hasPropensities() ? raw.propensity.get(row) : 0;
        }
        double shares = pairs.long2IntEntrySet().stream()
                .mapToDouble(pair ->
                        Math.pow(pair.getIntValue(), 2) / states.get((int) (pair.getLongKey() >>> Integer.SIZE)))
                .sum();
        return Math.max(shares, propensities) / starts.length;
    }

    private void add(IdColumns.IdColumn column, double chance) {
        long[] rows = Arrays.stream(starts)
                .filter(row -> column.hashes.getLong(row) != IdColumns.NONE)
                .asLongStream()
                .toArray();
        long[] hashes =
                Arrays.stream(rows).map(row -> column.hashes.getLong((int) row)).toArray();
        LongArrays.radixSort(hashes, rows);
        short[] firstActions = new short[rows.length];
        int distinct = 0;
        int repeats = 0;
        int kept = 0;
        for (int i = 0, first = 0; i < rows.length; i++) {
            int action = raw.assigned((int) rows[i]);
            if (distinct == 0 || hashes[i] != hashes[distinct - 1]) {
                first = i;
                hashes[distinct] = hashes[i];
                firstActions[distinct++] = (short) Hashes.of(actions.get(action).hashCode());
            } else if (i - first < MOST_VOTES) {
                repeats++;
                kept += action == raw.assigned((int) rows[first]) ? 1 : 0;
            }
        }
        if (distinct > 0 && column.holdsIds(distinct, rows.length)) {
            boolean identifies = distinct == rows.length && column.identifies(distinct);
            ids.add(new IdSet(
                    column.name,
                    identifies,
                    chance,
                    Arrays.copyOf(hashes, distinct),
                    Arrays.copyOf(firstActions, distinct)));
            // A column with a value for each action, such as the variant's id, keeps its action too.
            if (repeatedId == null && distinct > 2 * actions.size() && new KeptActions(repeats, kept).exceeds(chance)) {
                repeatedId = new BatchFacts.RepeatedId(column.name, new KeptActions(repeats, kept));
            }
        }
    }

    /**
     * Groups the episodes by their time, state and action. In a file whose rows were all repeated, the groups' sizes have a common
     * divisor. Only the times with the smallest hashes are looked at, so that a group is always whole.
     */
    private boolean repeatsInTime(Doubles time) {
        long most = (long) (Math.min(1, (double) MOST_TIMES / starts.length) * Long.MAX_VALUE);
        Long2IntOpenHashMap sizes = new Long2IntOpenHashMap();
        LongOpenHashSet moments = new LongOpenHashSet();
        for (int row : starts) {
            long moment = Hashes.ofNumber(raw.state.get(row), time.get(row));
            if (moment >>> 1 <= most) {
                moments.add(moment);
                sizes.addTo(Hashes.of(moment, raw.assigned(row)), 1);
            }
        }
        // A design that gives each action equally often at each time has a common divisor too.
        boolean balanced = sizes.size() == (long) moments.size() * actions.size();
        return sizes.size() >= FEWEST_GROUPS
                && !(balanced && sizes.values().intStream().distinct().count() == 1)
                && sizes.values().intStream().reduce(0, ArithmeticUtils::gcd) > 1;
    }

    private BatchFacts.Lines lines(Doubles time, int[] order) {
        return new BatchFacts.Lines(
                lineOfLargest(order, row -> -time.get(row)),
                lineOfLargest(starts, time::get),
                lineOfLargest(order, time::get));
    }

    private long lineOfLargest(int[] rows, IntToDoubleFunction value) {
        return raw.table.lineOf(Arrays.stream(rows)
                .reduce((a, b) -> value.applyAsDouble(b) > value.applyAsDouble(a) ? b : a)
                .orElseThrow());
    }
}
