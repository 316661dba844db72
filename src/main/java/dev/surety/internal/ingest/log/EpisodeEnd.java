package dev.surety.internal.ingest.log;

/** What an episode's last row means, where the flags do not settle it. */
public enum EpisodeEnd {
    /** The process ended for good. */
    TERMINAL,
    /** The episode went on, and only the logging stopped. */
    TRUNCATED
}
