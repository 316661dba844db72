package dev.surety.engine.mdp;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some rows of a log, in the order in which a check meets them. */
public record Sample(Log log, int @Nullable [] order, int from, int to) {

    /** Returns the whole log as it is stored. */
    public static Sample of(Log log) {
        return new Sample(log, null, 0, log.rows());
    }

    public int size() {
        return to - from;
    }

    /** Returns the log's row at a position of this sample. */
    public int row(int position) {
        return order == null ? from + position : order[from + position];
    }

    public Sample slice(int start, int end) {
        return new Sample(log, order, from + start, from + end);
    }

    /** Returns the rows that begin an episode, in order. */
    public IntStream episodeStarts() {
        return IntStream.range(0, size()).map(this::row).filter(log.starts()::get);
    }

    /** Returns a new set of the log's rows that are in this sample. */
    public BitSet rowSet() {
        return IntStream.range(0, size()).map(this::row).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    /** Returns the same rows in the log's own order. */
    public Sample asStored() {
        return new Sample(log, rowSet().stream().toArray(), 0, size());
    }
}
