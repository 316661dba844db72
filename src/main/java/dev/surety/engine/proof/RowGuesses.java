package dev.surety.engine.proof;

/**
 * Learns what a single decision's features add to the guess of its reward. A proof shows it each row's reward only after
 * that row has had its guess, so no bound depends on what it learns. An instance serves one test.
 */
public interface RowGuesses {
    /** Takes the rewards of some rows. */
    void learn(int[] rows, double[] reward);

    /** Writes what each of some rows' features add, by the rows that were learned so far. */
    void adjust(int[] rows, double[] added);
}
