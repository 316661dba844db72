package dev.surety.engine.order;

/** The order in which a held-out test meets a log, and with it what the test claims. */
public enum Ordering {
    /**
     * Whole episodes are shuffled, with or without a time column. Traffic has cycles, and a bound that stops at its
     * best prefix in time would speak of Tuesday morning. The claim is about the logged period's traffic.
     */
    SHUFFLED,
    /**
     * The rows are tested in time order, since the logger changes. Importance sampling then claims the average gain
     * over the tested episodes.
     */
    BY_TIME,
    /**
     * The rows have the order of evidence without a plan: by time wherever there is one, and seeded by the file's
     * digest.
     */
    RELEASED
}
