package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;

/** Some rows of a log, summed up in one cell for each pair and successor. Pairs are numbered as in a {@link Comparison}. */
public final class Moves {

    private final int[] first;
    private final Cell[] cells;

    /** The rewards of the rows that made one move. */
    public static final class Cell {
        private final int next;
        private double rows;
        private double mean;
        private double squares;
        private double min = Double.POSITIVE_INFINITY;
        private double max = Double.NEGATIVE_INFINITY;

        private Cell(int next) {
            this.next = next;
        }

        /** Returns the successor state. OTHER also stands for one that the log hides. */
        public int next() {
            return next;
        }

        public double rows() {
            return rows;
        }

        public double mean() {
            return mean;
        }

        /** Returns the sum of squared deviations from the mean. */
        public double squares() {
            return squares;
        }

        public double min() {
            return min;
        }

        public double max() {
            return max;
        }
    }

    private static final class Builder {
        private final Comparison comparison;
        private final Long2ObjectOpenHashMap<Cell> cells = new Long2ObjectOpenHashMap<>();

        Builder(Comparison comparison) {
            this.comparison = comparison;
        }

        /**
         * Counts one row's move.
         *
         * @param pair a row of {@link Labels#ABSENT} is passed over
         */
        void add(int pair, int next, double reward) {
            if (pair == Labels.ABSENT) {
                return;
            }
            long key = Space.key(pair, next);
            Cell cell = cells.get(key);
            if (cell == null) {
                cell = new Cell(next);
                cells.put(key, cell);
            }
            double deviation = reward - cell.mean;
            cell.rows++;
            cell.mean += deviation / cell.rows;
            cell.squares += deviation * (reward - cell.mean);
            cell.min = Math.min(cell.min, reward);
            cell.max = Math.max(cell.max, reward);
        }

        Moves build() {
            long[] keys = cells.keySet().toLongArray();
            Arrays.sort(keys);
            int[] first = new int[comparison.start() + 2];
            Arrays.stream(keys).forEach(key -> first[(int) (key >>> 32) + 1]++);
            Arrays.parallelPrefix(first, Integer::sum);
            return new Moves(first, Arrays.stream(keys).mapToObj(cells::get).toArray(Cell[]::new));
        }
    }

    private Moves(int[] first, Cell[] cells) {
        this.first = first;
        this.cells = cells;
    }

    /**
     * Returns each row's move, and for an episode's first row that of the start too, unless the starts are declared.
     *
     * @param leftOut rows whose own move does not count
     */
    public static Moves of(Comparison comparison, Sample rows, BitSet leftOut) {
        Problem problem = comparison.problem();
        Log log = rows.log();
        int[] own = comparison.numbersOf(log.space());
        int[] state = log.space().stateOfPairs();
        Builder moves = new Builder(comparison);
        for (int i = 0; i < rows.size(); i++) {
            int row = rows.row(i);
            int next = log.next()[row];
            if (problem.initial() == null && log.starts().get(row)) {
                moves.add(comparison.start(), state[log.pair()[row]], 0);
            }
            if (!leftOut.get(row)) {
                moves.add(
                        own[log.pair()[row]],
                        next == Log.END ? problem.end() : next == Log.UNKNOWN ? problem.other() : next,
                        log.reward()[row]);
            }
        }
        return moves.build();
    }

    /** Returns each episode that starts among the rows, as one move from its first pair that pays its return so far. */
    public static Moves ofReturns(Comparison comparison, Sample rows) {
        Problem problem = comparison.problem();
        Log log = rows.log();
        int[] own = comparison.numbersOf(log.space());
        // Shuffled rows miss the cache. Loops that do nothing else wait for many at once.
        int[] starts = rows.episodeStarts().toArray();
        int[] pairs = new int[starts.length];
        double[] totals = new double[starts.length];
        Arrays.parallelSetAll(pairs, i -> own[log.pair()[starts[i]]]);
        Arrays.parallelSetAll(totals, i -> {
            double total = 0;
            for (int row = log.episodeEnd(starts[i]) - 1; row >= starts[i]; row--) {
                total = log.reward()[row] + problem.discount() * total;
            }
            return total;
        });
        Builder moves = new Builder(comparison);
        for (int i = 0; i < starts.length; i++) {
            moves.add(pairs[i], problem.end(), totals[i]);
        }
        return moves.build();
    }

    /** Returns the same frequencies from more rows, for forecasts. */
    public Moves times(double factor) {
        Cell[] more = new Cell[cells.length];
        Arrays.setAll(more, i -> {
            Cell cell = new Cell(cells[i].next);
            cell.rows = factor * cells[i].rows;
            cell.squares = factor * cells[i].squares;
            cell.mean = cells[i].mean;
            cell.min = cells[i].min;
            cell.max = cells[i].max;
            return cell;
        });
        return new Moves(first, more);
    }

    /** Returns the index of a pair's first cell. Its cells run from there up to {@code from(pair + 1)}. */
    public int from(int pair) {
        return first[pair];
    }

    public Cell cell(int index) {
        return cells[index];
    }

    public int size() {
        return cells.length;
    }
}
