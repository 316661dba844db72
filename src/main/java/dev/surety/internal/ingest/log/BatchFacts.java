package dev.surety.internal.ingest.log;

import org.jspecify.annotations.Nullable;

/**
 * What a trial needs to know of a file, and its canonical form does not show. This is stored as JSON, so fields may be added but
 * never changed.
 *
 * @param repeatedId absent unless a column of ids has values that repeat and keep their action
 * @param repeatsInTime whether the decisions of each time come several times over
 * @param lines absent if the log has no times
 * */
public record BatchFacts(
        @Nullable RepeatedId repeatedId,
        boolean repeatsInTime,
        @Nullable Lines lines) {
    public static final String FORMAT = "batch-facts/1";

    /** These facts stand in for a dataset that an earlier release stored. */
    public static final BatchFacts UNKNOWN = new BatchFacts(null, false, null);

    /** An ignored column, and how often its values kept their action. */
    public record RepeatedId(String column, KeptActions kept) {}

    /** The file's lines that hold the earliest time, the latest start of an episode, and the latest time. */
    public record Lines(long earliest, long latestStart, long latest) {}
}
