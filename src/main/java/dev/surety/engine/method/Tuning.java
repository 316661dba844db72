package dev.surety.engine.method;

/**
 * How far the count-based methods may leave the baseline.
 *
 * @param minVisits an action seen at most this often keeps the baseline's probability
 * @param budget the error-weighted probability that each state may move
 */
public record Tuning(int minVisits, double budget) {}
