package dev.surety.engine.proof;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.RandomDraws;
import java.util.Arrays;
import java.util.BitSet;

/** A sample's positions, grouped by pair and in order. One more stack holds the episodes' starts. */
public final class PairStacks {

    private final int[] first;
    private final int[] positions;
    private final BitSet hidden;
    private boolean startsShuffled;

    public PairStacks(Sample sample) {
        this(sample, new BitSet(), new BitSet());
    }

    /**
     * Groups the sample's rows into one stack for each pair.
     *
     * @param leftOut rows of the log that no stack holds. That must be known of a row before its outcome is
     * @param hidden rows that keep their place, and whose outcome no run may read
     */
    PairStacks(Sample sample, BitSet leftOut, BitSet hidden) {
        this.hidden = hidden;
        Log log = sample.log();
        int starts = log.space().pairs();
        first = new int[starts + 2];
        for (int i = 0; i < sample.size(); i++) {
            int row = sample.row(i);
            first[log.pair()[row] + 1] += leftOut.get(row) ? 0 : 1;
            first[starts + 1] += log.starts().get(row) ? 1 : 0;
        }
        Arrays.parallelPrefix(first, Integer::sum);
        positions = new int[first[starts + 1]];
        int[] filled = first.clone();
        for (int i = 0; i < sample.size(); i++) {
            int row = sample.row(i);
            if (!leftOut.get(row)) {
                positions[filled[log.pair()[row]]++] = i;
            }
            if (log.starts().get(row)) {
                positions[filled[starts]++] = i;
            }
        }
    }

    /** Shuffles the stack of episode starts, which can afterwards be read only from the top. */
    void shuffleStarts(RandomDraws draws) {
        int from = first[starts()];
        int[] inOrder = Arrays.copyOfRange(positions, from, end(starts()));
        int[] order = draws.permutation(inOrder.length);
        for (int i = 0; i < order.length; i++) {
            positions[from + i] = inOrder[order[i]];
        }
        startsShuffled = true;
    }

    boolean hides(int row) {
        return hidden.get(row);
    }

    boolean areStartsShuffled() {
        return startsShuffled;
    }

    /** Returns the number of the stack of starts. */
    int starts() {
        return first.length - 2;
    }

    /** Returns a new array of where each stack begins. */
    int[] tops() {
        return first.clone();
    }

    int end(int stack) {
        return first[stack + 1];
    }

    int size() {
        return positions.length;
    }

    int position(int index) {
        return positions[index];
    }

    /** Returns the index of the stack's first item at or after a position. */
    int seek(int stack, int position) {
        int found = Arrays.binarySearch(positions, first[stack], first[stack + 1], position);
        return found >= 0 ? found : -found - 1;
    }
}
