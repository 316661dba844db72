package dev.surety.engine.uncertainty;

/**
 * How the risk of a set was shared among what it reads from a log.
 *
 * @param rows the transition rows read, the initial distribution included
 * @param intervals the reward intervals read
 * @param each the risk given to each row and to each interval
 */
public record RiskSplit(double risk, int rows, int intervals, double each) {}
