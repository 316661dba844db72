package dev.surety.internal.format.row;

/** Takes one row's cells from a parser. */
public interface CellSink {
    void begin(long line);

    /** Adds a cell, without the spaces around it. */
    void add(char[] source, int offset, int length);

    /** Returns the number of the row's cells so far. */
    int size();

    long line();
}
