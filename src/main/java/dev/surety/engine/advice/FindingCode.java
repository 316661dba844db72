package dev.surety.engine.advice;

/** The kinds of evidence that data can give against a premise. The names are stored, and never change. */
public enum FindingCode {
    WRONG_PROPENSITIES,
    HIDDEN_CONTEXT,
    NOT_MARKOV,
    DRIFT,
    RANDOMISED_BY_UNIT,
    INTERLEAVED,
    UNFINISHED_MISSING,
    LATE_FEATURE,
    NARROW_RETURN_RANGE,
    SAMPLE_RATIO_MISMATCH,
    OUTCOMES_PENDING,
    CARRY_OVER,
    NOT_FOLLOWED
}
