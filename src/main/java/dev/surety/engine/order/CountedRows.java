package dev.surety.engine.order;

import dev.surety.engine.mdp.Log;
import java.util.stream.LongStream;

/** Counts of single decisions are those decisions, since a test shuffles them anyway. */
public final class CountedRows {

    /** Limits the memory that a small file can ask for. */
    public static final long MOST_ROWS = 4_000_000;

    /** Past this, so small a sample proves less than WORST_CASE does with all of them. */
    public static final long MOST_SAMPLED = 16 * MOST_ROWS;

    private CountedRows() {}

    /**
     * Writes counts of single decisions out as rows, and returns any other log as it is. Of too many decisions each is
     * kept with one chance, whatever its outcome.
     */
    public static Log writtenOut(Log log) {
        if (log.isOrdered()
                || !log.isOneStep()
                || log.episodes() != log.transitions()
                || log.transitions() > MOST_SAMPLED) {
            return log;
        }
        double chance = (double) MOST_ROWS / log.transitions();
        RandomDraws draws = RandomDraws.of(Long.toString(log.transitions()), "sample");
        return log.writtenOut(row -> chance >= 1
                ? log.weight(row)
                : LongStream.range(0, log.weight(row))
                        .filter(copy -> draws.next() < chance)
                        .count());
    }
}
