package dev.surety.engine.check;

/**
 * What the caller states about how the log was made.
 *
 * @param byBaseline whether the baseline made the logged decisions
 * @param adapted whether the logger learned as it went
 */
public record Logging(boolean byBaseline, boolean adapted) {}
