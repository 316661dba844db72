package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Log;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Looks for what a logger that is said to have learned over time would not have done. */
final class LearnerScan {
    /** A pair needs so many rows to show anything. */
    private static final int FEWEST_ROWS = 50;

    /** Successive propensities that differ by this share of what unrelated ones do are not those of a learner. */
    private static final double JUMPY = 0.25;

    /** Two actions whose propensities add up to this cannot have been on offer together, nor nearly so. */
    private static final double OVERFULL = 1.2;

    /** A learner changes its mind on fewer than this share of a state's rows. */
    private static final double MOST_CHANGES = 0.1;

    /** Two actions that take turns less often than this were not tried side by side. */
    private static final int FEWEST_TURNS = 10;

    private final Log log;
    private final IntToDoubleFunction change;
    private final double[] time;
    private final int[] state;

    /** The rows in time order. */
    private final int[] rows;

    /**
     * Samples the rows, and puts them in time order.
     *
     * @param change for each pair, the candidate's probability less the baseline's
     */
    LearnerScan(ScannedRows scanned, IntToDoubleFunction change) {
        this.log = scanned.log();
        this.change = change;
        this.time = requireNonNull(log.time());
        this.state = log.space().stateOfPairs();
        this.rows = scanned.sample();
        // Rows of one time may be stored sorted by action, so ties are put in a hashed order.
        IntArrays.mergeSort(
                rows,
                (a, b) -> time[a] != time[b]
                        ? Double.compare(time[a], time[b])
                        : Integer.compare(HashCommon.murmurHash3(a), HashCommon.murmurHash3(b)));
    }

    Optional<PremiseFinding> find() {
        double[] propensity = log.propensity();
        return (propensity == null
                        ? Optional.<String>empty()
                        : jumps(propensity).or(() -> overfull(propensity)))
                .map(subject -> new PremiseFinding(
                        FindingCode.HIDDEN_CONTEXT,
                        subject
                                + " from row to row, which learning over time does not explain. So the logger knew more than the state.",
                        "Add what the logger knew to the state, or export true propensities and use the check AUTO."))
                .or(this::apart);
    }

    /**
     * Looks for propensities that jump from row to row, by von Neumann's ratio within each pair. A learner's
     * probabilities move slowly.
     */
    private Optional<String> jumps(double[] propensity) {
        double[] count = new double[state.length];
        double[] mean = new double[state.length];
        double[] spread = new double[state.length];
        double[] last = new double[state.length];
        double[] steps = new double[state.length];
        for (int row : rows) {
            int pair = log.pair()[row];
            double deviation = propensity[row] - mean[pair];
            steps[pair] += count[pair] == 0 ? 0 : (propensity[row] - last[pair]) * (propensity[row] - last[pair]);
            last[pair] = propensity[row];
            mean[pair] += deviation / ++count[pair];
            spread[pair] += deviation * (propensity[row] - mean[pair]);
        }
        // A spread that is tiny beside the propensity itself is only the noise of its computation.
        return IntStream.range(0, state.length)
                .filter(pair -> count[pair] >= FEWEST_ROWS
                        && steps[pair] > 2 * JUMPY * spread[pair]
                        && spread[pair] > FEWEST_ROWS * mean[pair] * mean[pair] / 100)
                .mapToObj(pair ->
                        "The propensity of %s jumps".formatted(log.space().describe(pair)))
                .findFirst();
    }

    private Optional<String> overfull(double[] propensity) {
        int[] last = new int[log.space().size()];
        int[] visits = new int[last.length];
        int[] changes = new int[last.length];
        for (int row : rows) {
            int x = state[log.pair()[row]];
            boolean other = visits[x]++ > 0 && log.pair()[last[x]] != log.pair()[row];
            changes[x] += other && propensity[last[x]] + propensity[row] > OVERFULL ? 1 : 0;
            last[x] = row;
        }
        return IntStream.range(0, last.length)
                .filter(x -> changes[x] >= Math.max(FEWEST_ROWS, MOST_CHANGES * visits[x]))
                .mapToObj(x -> "The action that is likeliest in state \"%s\" changes"
                        .formatted(log.space().states().get(x)))
                .findFirst();
    }

    /**
     * Returns a finding if the actions that the candidate adds and those that it gives up hardly ran together, since no
     * test can then see a season.
     */
    private Optional<PremiseFinding> apart() {
        int[][] sides = new int[2][log.space().size()];
        int[] last = new int[log.space().size()];
        int[] turns = new int[last.length];
        for (int row : rows) {
            int x = state[log.pair()[row]];
            int side = (int) Math.signum(change.applyAsDouble(log.pair()[row]));
            if (side != 0) {
                sides[(side + 1) / 2][x]++;
                turns[x] += side == -last[x] ? 1 : 0;
                last[x] = side;
            }
        }
        return IntStream.range(0, last.length)
                .filter(x -> Math.min(sides[0][x], sides[1][x]) >= FEWEST_ROWS && turns[x] < FEWEST_TURNS)
                .mapToObj(x -> new PremiseFinding(
                        FindingCode.DRIFT,
                        "In state \"%s\" the two policies' actions ran one after the other, so one can get the credit for a good season."
                                .formatted(log.space().states().get(x)),
                        "Log a period in which both are taken."))
                .findFirst();
    }
}
