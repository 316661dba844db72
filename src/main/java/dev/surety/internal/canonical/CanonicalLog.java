package dev.surety.internal.canonical;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads {@code dataset-csv/1} to {@code dataset-csv/3} straight into the engine's arrays. A log has one of two headers,
 * in which brackets mark what may be absent, and then the columns that {@link ExtrasReader} reads:
 *
 * <pre>
 * episode,step,[time,]state,action,reward,next_state,terminal,truncated[,propensity]
 * [time,]state,action,reward,next_state,terminal,[propensity,]count
 * </pre>
 *
 * The first holds episodes, sorted by name. The second holds counts of transitions, sorted by their values. An episode's last row
 * may leave its reward empty. That reward is unknown, and is read as NaN.
 */
public final class CanonicalLog {

    private static final Pattern HEADER =
            Pattern.compile("episode,step,(time,)?state,action,reward,next_state,terminal,truncated(,propensity)?"
                    + "|(time,)?state,action,reward,next_state,terminal,(propensity,)?count");

    /** An upload's counts sum to no more than this, so that every sum of them is exact. */
    private static final double MOST_TRANSITIONS = 1e15;

    private final CanonicalCsv csv;
    private final int rows;
    private final ExtrasReader extras;
    private final LabelNumbers states;
    private final LabelNumbers actions;
    private final Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();

    // The action, the reward, the next state and the flags follow the state. An absent column has the cell -1.
    private final int stateCell;
    private final int timeCell;
    private final int propensityCell;
    private final int countCell;

    private final BitSet starts = new BitSet();
    private int[] pair = {};
    private int[] next = {};
    private double[] reward = {};
    private double[] time = {};
    private double[] propensity = {};
    private long[] count = {};

    // The order of the rows is checked against these values of the row above.
    private String episode = "";
    private long episodeKey;
    private int nextStep;
    private int lastState;
    private int lastAction;
    private double transitions;

    private CanonicalLog(CanonicalCsv csv, int rows) throws MalformedTableException {
        List<String> own =
                csv.header().stream().takeWhile(name -> name.matches("[a-z_]+")).toList();
        csv.require(HEADER.matcher(String.join(",", own)).matches(), "The header is not that of a log.");
        this.csv = csv;
        this.rows = rows;
        this.extras = new ExtrasReader(csv, own.size());
        this.states = new LabelNumbers(csv);
        this.actions = new LabelNumbers(csv);
        this.stateCell = own.indexOf("state");
        this.timeCell = own.indexOf("time");
        this.propensityCell = own.indexOf("propensity");
        this.countCell = own.indexOf("count");
        pairs.defaultReturnValue(-1);
    }

    /** Reads a log as {@link #loadWhole} does, and leaves out its features, metrics and scores. */
    public static Log load(InputStream canonical, int rows) throws IOException {
        return loadWhole(canonical, rows).log();
    }

    /**
     * Reads a log with its features, metrics and scores.
     *
     * @param rows how many rows must stand below the header
     * @throws MalformedTableException if the bytes are not a canonical log of so many rows
     */
    public static LoadedLog loadWhole(InputStream canonical, int rows) throws IOException {
        return new CanonicalLog(new CanonicalCsv(canonical), rows).read();
    }

    /** Returns whether a log is a rollout, and reads only its header. */
    public static boolean hasArms(InputStream canonical) throws IOException {
        return new CanonicalCsv(canonical).header().contains(Extras.ARM);
    }

    private LoadedLog read() throws IOException {
        int row = 0;
        while (csv.next()) {
            csv.require(row < rows, "The log has more rows than it should.");
            if (row == pair.length) {
                grow();
            }
            readRow(row++);
        }
        csv.require(row == rows, "The log has " + row + " rows, and not " + rows + ".");
        csv.require(nextStep == 0, "The last episode is neither terminal nor truncated.");
        if (countCell >= 0 && Arrays.stream(next).allMatch(successor -> successor == Log.END)) {
            starts.set(0, rows);
        }
        Log log = new Log(
                renumber(),
                pair,
                next,
                reward,
                starts,
                timeCell < 0 ? null : time,
                propensityCell < 0 ? null : propensity,
                countCell < 0 ? null : count);
        return new LoadedLog(log, extras.extras());
    }

    /**
     * Makes the arrays about eight times as long, so that they end at exactly the declared number of rows. That number
     * may be false, so memory is taken only as rows bear it out.
     */
    private void grow() {
        int size = rows;
        while (size / 8 > pair.length) {
            size /= 8;
        }
        pair = Arrays.copyOf(pair, size);
        next = Arrays.copyOf(next, size);
        reward = Arrays.copyOf(reward, size);
        time = Arrays.copyOf(time, timeCell < 0 ? 0 : size);
        propensity = Arrays.copyOf(propensity, propensityCell < 0 ? 0 : size);
        count = Arrays.copyOf(count, countCell < 0 ? 0 : size);
    }

    private void readRow(int row) throws MalformedTableException {
        int state = states.read(stateCell);
        int action = actions.read(stateCell + 1);
        int fresh = pairs.size();
        int known = pairs.putIfAbsent(Space.key(state, action), fresh);
        pair[row] = known < 0 ? fresh : known;
        reward[row] = countCell < 0 && csv.isEmpty(stateCell + 2) ? Double.NaN : csv.number(stateCell + 2);
        boolean terminal = csv.flag(stateCell + 4);
        boolean goesOn = !csv.isEmpty(stateCell + 3);
        csv.require(!(terminal && goesOn), "A terminal row has a next state.");
        next[row] = terminal ? Log.END : goesOn ? states.read(stateCell + 3) : Log.UNKNOWN;
        if (timeCell >= 0) {
            time[row] = csv.number(timeCell);
        }
        if (propensityCell >= 0) {
            propensity[row] = csv.number(propensityCell);
            csv.require(propensity[row] > 0 && propensity[row] <= 1, propensityCell, "is not above 0 and at most 1.");
        }
        if (countCell < 0) {
            readStep(row);
        } else {
            readCount(row, state, action);
        }
        boolean endsEpisode = countCell < 0 && nextStep == 0;
        csv.require(endsEpisode || !Double.isNaN(reward[row]), "Only an episode's last row may lack its reward.");
        extras.read(endsEpisode);
        extras.readArm(countCell >= 0 || endsEpisode);
    }

    private void readStep(int row) throws MalformedTableException {
        long key = csv.key(0);
        String name = key != 0 && key == episodeKey ? episode : csv.text(0);
        csv.require(csv.number(1) == nextStep, 1, "is wrong, since an episode's steps count from 0 until it ends.");
        if (nextStep == 0) {
            csv.require(!name.isEmpty(), "The episode has no name.");
            csv.require(row == 0 || Labels.ORDER.compare(episode, name) < 0, 0, "is out of order.");
            starts.set(row);
            episode = name;
            episodeKey = key;
        }
        csv.require(name.equals(episode), 0, "begins before the episode above has ended.");
        boolean truncated = csv.flag(stateCell + 5);
        csv.require(!truncated || next[row] != Log.END, "The row is both terminal and truncated.");
        csv.require(truncated || next[row] != Log.UNKNOWN, "The episode goes on without a next state.");
        nextStep = truncated || next[row] == Log.END ? 0 : nextStep + 1;
    }

    private void readCount(int row, int state, int action) throws MalformedTableException {
        double given = csv.number(countCell);
        transitions += given;
        csv.require(given >= 1 && given == Math.rint(given), countCell, "is not a whole number above 0.");
        csv.require(transitions <= MOST_TRANSITIONS, "The counts sum to more than 1e15.");
        csv.require(propensityCell < 0 || next[row] == Log.END, "Only counts of single decisions have propensities.");
        csv.require(timeCell < 0 || next[row] == Log.END, "Only counts of single decisions have times.");
        csv.require(
                extras.extras().arm() == null || next[row] == Log.END, "Only counts of single decisions have arms.");
        count[row] = (long) given;
        // Rows that tie here were sorted by propensity next, which may not be stored, so their order is left open.
        if (row > 0) {
            int sign = states.compare(lastState, state);
            sign = sign != 0 ? sign : actions.compare(lastAction, action);
            sign = sign != 0 ? sign : states.compare(next[row - 1], next[row]);
            csv.require(sign < 0 || (sign == 0 && reward[row - 1] <= reward[row]), "The row is out of order.");
        }
        lastState = state;
        lastAction = action;
    }

    /** Changes the numbers that were given in order of appearance to those of the sorted space, and returns that. */
    private Space renumber() {
        LabelNumbers.Sorted state = states.sorted();
        LabelNumbers.Sorted action = actions.sorted();
        long[] keys = new long[pairs.size()];
        pairs.long2IntEntrySet()
                .fastForEach(entry -> keys[entry.getIntValue()] = Space.key(
                        state.rank()[(int) (entry.getLongKey() >>> 32)], action.rank()[(int) entry.getLongKey()]));
        Space space = Space.of(state.labels(), action.labels(), keys);
        int[] sorted = Arrays.stream(keys)
                .mapToInt(key -> space.pair((int) (key >>> 32), (int) key))
                .toArray();
        for (int row = 0; row < rows; row++) {
            pair[row] = sorted[pair[row]];
            next[row] = next[row] < 0 ? next[row] : state.rank()[next[row]];
        }
        return space;
    }
}
