package dev.surety.engine.check;

/** The ways to bound an improvement. */
public enum Check {
    /** Picks among the finite-sample checks. */
    AUTO,
    WORST_CASE
}
