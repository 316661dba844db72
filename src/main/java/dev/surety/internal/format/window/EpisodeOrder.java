package dev.surety.internal.format.window;

import java.util.BitSet;

/** Learns from a first reading of a table which rows follow each other in an episode. */
public interface EpisodeOrder {
    /** Takes the table's current row. */
    void read();

    /**
     * Holds the rows in the order of their episodes.
     *
     * @param rows all rows, counted from 0, episode by episode and in step order
     * @param starts the places among those at which an episode begins
     */
    record Sorted(int[] rows, BitSet starts) {}

    /** Returns the order, once all rows are read. */
    Sorted sorted();
}
