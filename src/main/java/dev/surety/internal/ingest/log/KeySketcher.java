package dev.surety.internal.ingest.log;

import dev.surety.internal.ingest.sketch.ColumnSample;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.ingest.sketch.KeySample;
import dev.surety.internal.ingest.sketch.KeySketch;
import dev.surety.internal.ingest.sketch.KeySketch.Rarity;
import dev.surety.internal.ingest.sketch.NeighbourCorrelation;
import dev.surety.table.Doubles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Picks the samples of a raw log whose keys can tell its rows from fresh ones, and makes sketches of them. */
final class KeySketcher {

    /**
     * At most this many ignored columns are sketched, those with the most values. That bounds a fingerprint at about
     * 450 kB.
     */
    private static final int MOST_IGNORED_COLUMNS = 4;

    /** Counting the rows of fewer values is counting places in the file, which needs its own guard. */
    private static final int FEWEST_IDS = 20;

    /** The number of rows with unusual rewards from which a key is a {@link Rarity#CROWD}. */
    private static final int CROWD = 64;

    /** Above this, neighbouring values have such like rewards that they are an outcome, or were numbered by one. */
    private static final double SMOOTH = 0.8;

    /** How often the reward must both rise and fall from one row to the next to show that the file is not sorted by it. */
    private static final int FEWEST_TURNS = 10;

    private final RawLog raw;
    private final UsualOutcomes byAction = new UsualOutcomes();
    private final UsualOutcomes byPair = new UsualOutcomes();
    private final List<Draft> drafts = new ArrayList<>();
    private int rises;
    private int falls;

    /** A sketch's entries, each with the rows that it stands for. */
    private record Draft(boolean byPosition, long[] entries, List<KeySample.Group> groups) {}

    /** The majority outcome of each kind of row, by Boyer and Moore's vote. Without a majority, most rows are unusual. */
    private static final class UsualOutcomes {
        /** Kinds share these, which only makes more rows look unusual. */
        private static final int SLOTS = 1 << 12;

        private final long[] outcome = new long[SLOTS];
        private final int[] lead = new int[SLOTS];

        void vote(int kind, long value) {
            int slot = kind & (SLOTS - 1);
            if (lead[slot] == 0) {
                outcome[slot] = value;
            }
            lead[slot] += outcome[slot] == value ? 1 : -1;
        }

        boolean isUsual(int kind, long value) {
            return outcome[kind & (SLOTS - 1)] == value;
        }
    }

    /** The log must be as it was read, with no row dropped or folded. */
    KeySketcher(RawLog raw) {
        this.raw = raw;
        int pairBefore = 0;
        double rewardBefore = Double.NaN;
        for (int row = 0; row < raw.rows(); row++) {
            int pair = pair(row);
            long outcome = outcome(row);
            double reward = raw.reward.get(row);
            byAction.vote(raw.action.get(row), outcome);
            byPair.vote(pair, outcome);
            rises += pair == pairBefore && reward > rewardBefore ? 1 : 0;
            falls += pair == pairBefore && reward < rewardBefore ? 1 : 0;
            pairBefore = pair;
            rewardBefore = reward;
        }
        draft();
    }

    /** Returns the sketches of the keys that have a kept row. Rows whose outcomes were not in yet can then come in a trial's next batch. */
    List<KeySketch> sketches(IntPredicate kept) {
        return drafts.stream()
                .map(draft -> new KeySketch(
                        draft.byPosition(),
                        IntStream.range(0, draft.entries().length)
                                .filter(i ->
                                        draft.groups().get(i).rows.intStream().anyMatch(kept))
                                .mapToLong(i -> draft.entries()[i])
                                .toArray()))
                .filter(sketch -> sketch.entries().length > 0)
                .toList();
    }

    private void draft() {
        RowSamples samples = raw.samples;
        if (samples.owner != null && !followsRewards(samples.owner.byValue.groups(), false)) {
            addIds(samples.owner);
            add(samples.byMoment, false);
        }
        if (samples.clock != null) {
            add(samples.clock.byValue, false);
        }
        if (raw.time != null) {
            add(byInstant(raw.time), false);
        }
        if (Math.min(rises, falls) >= FEWEST_TURNS) {
            add(samples.byPlace, true);
        }
        record Candidate(ColumnSample column, List<KeySample.Group> groups) {}
        samples.ignored.stream()
                .map(column -> new Candidate(column, column.byValue.groups()))
                .sorted(Comparator.comparingInt(each -> -each.groups().size()))
                .filter(each -> !ColumnSample.areMeasurements(each.groups()) && !followsRewards(each.groups(), true))
                .limit(MOST_IGNORED_COLUMNS)
                .forEach(each -> addIds(each.column()));
    }

    /** Samples the rows keyed by the time's value, so that its spelling does not count. */
    private KeySample byInstant(Doubles time) {
        KeySample sample = new KeySample(raw.table, RowSamples.MOST_KEYS);
        for (int row = 0; row < raw.rows(); row++) {
            if (!raw.isFinalState(row) && !raw.unknownRewards.has(row)) {
                long decision = raw.samples.decision(raw, row);
                sample.offer(Hashes.ofNumber(0, time.get(row)), row, decision, decision);
            }
        }
        return sample;
    }

    /**
     * Returns whether the keys give the rewards away, so that fresh rows would agree on them too.
     *
     * @param suspect whether a reward that never varies counts, as it does not for a column declared to hold ids
     */
    private boolean followsRewards(List<KeySample.Group> groups, boolean suspect) {
        if (!ColumnSample.areNumbers(groups)) {
            return false;
        }
        NeighbourCorrelation near = NeighbourCorrelation.of(groups.stream()
                .map(group -> new NeighbourCorrelation.Point(
                        group.number,
                        raw.action.get(group.rows.getInt(0)),
                        group.rows
                                .intStream()
                                .mapToDouble(raw.reward::get)
                                .average()
                                .orElseThrow()))
                .toList());
        return near.correlation() > SMOOTH || (suspect && near.monotone());
    }

    private void addIds(ColumnSample column) {
        add(column.byValue, false);
        if (column.byValue.groups().size() >= FEWEST_IDS) {
            add(column.byOccurrence, true);
        }
    }

    private void add(KeySample sample, boolean byPosition) {
        List<KeySample.Group> groups = sample.groups();
        drafts.add(new Draft(
                byPosition,
                groups.stream()
                        .mapToLong(group -> KeySketch.entry(group, rarity(group)))
                        .toArray(),
                groups));
    }

    private int rarity(KeySample.Group group) {
        int unusual = 0;
        int rarity = Rarity.USUAL;
        for (int i = 0; i < group.rows.size(); i++) {
            int row = group.rows.getInt(i);
            unusual += byPair.isUsual(pair(row), outcome(row)) ? 0 : 1;
            rarity = byAction.isUsual(raw.action.get(row), outcome(row)) ? rarity : Rarity.UNUSUAL_FOR_THE_ACTION;
        }
        if ((long) unusual * group.count >= (long) CROWD * group.rows.size()) {
            return Rarity.CROWD;
        }
        return unusual > 0 ? Rarity.UNUSUAL_FOR_THE_STATE_TOO : rarity;
    }

    private int pair(int row) {
        return (int) Hashes.of(raw.state.get(row), raw.action.get(row));
    }

    private long outcome(int row) {
        return Double.doubleToLongBits(raw.reward.get(row)) + (raw.flags.get(row) & RawLog.TERMINAL);
    }
}
