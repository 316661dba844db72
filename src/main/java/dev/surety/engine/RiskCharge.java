package dev.surety.engine;

/**
 * Risk that a certification takes on its dataset.
 *
 * @param key equal for two certifications exactly when they rely on the same set or the same test
 */
public record RiskCharge(String key, double risk) {}
