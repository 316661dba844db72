package dev.surety.engine.proof;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Applies {@link RowGuesses} to a log of single decisions, on the rows where the policies differ. Elsewhere no draw of the gain reads a guess. */
public final class AdjustedRows {
    /**
     * An adjustment is doubted beyond this many standard errors. Chance gives a larger imbalance in the candidate's
     * favour on about 1 log in 50.
     */
    private static final double SUSPICIOUS_ERRORS = 2;

    private final RowGuesses guesses;
    private final Log log;
    private final IntPredicate changed;
    private final double[] added;

    public AdjustedRows(RowGuesses guesses, Comparison both, Log log) {
        this.guesses = guesses;
        this.log = log;
        this.added = new double[log.rows()];
        int[] state = log.space().stateOfPairs();
        BitSet states = Arrays.stream(both.changedStates()).collect(BitSet::new, BitSet::set, BitSet::or);
        this.changed = row -> states.get(state[log.pair()[row]]);
    }

    /** Returns what each row's features add to its guesses. It is 0 until the row has been adjusted. */
    public double[] added() {
        return added;
    }

    public int[] changedAmong(int[] rows) {
        return Arrays.stream(rows).filter(changed).toArray();
    }

    /** Gives some rows their guesses, from the rows that were learned before. */
    public void adjust(int[] rows) {
        // The stored order is far quicker to read.
        guesses.adjust(Arrays.stream(rows).filter(changed).sorted().toArray(), added);
    }

    public void learn(int[] rows) {
        guesses.learn(changedAmong(rows), log.reward());
    }

    /**
     * Returns the part of an adjustment that no bound should count on. A feature that the action has changed shows only as an
     * adjustment that is large beside its noise, and a finding needs far stronger evidence than an ACCEPT does. The gain without the
     * adjustment is as much noisier as the adjustment is noisy, so that noise is given up too.
     *
     * @param sum of what the features add to each draw
     * @param squares the sum of the squares of that
     */
    public static double doubted(double sum, double squares) {
        double noise = SUSPICIOUS_ERRORS * Math.sqrt(squares);
        return sum > noise ? sum + noise : 0;
    }
}
