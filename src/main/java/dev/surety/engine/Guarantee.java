package dev.surety.engine;

import java.util.Comparator;
import java.util.List;

/** What a verdict rests on, strongest first. */
public enum Guarantee {
    /** Only the data, the check's own assumptions, and the declared ranges and initial distribution. */
    FINITE_SAMPLE,
    /** Also a premise that no amount of this data can confirm. */
    CONDITIONAL,
    /** An approximation that is right only in the limit of much data. */
    ASYMPTOTIC;

    /** The weakest that any of the assumptions allows. */
    public static Guarantee of(List<Assumption> assumptions) {
        return assumptions.stream()
                .map(Assumption::allows)
                .max(Comparator.naturalOrder())
                .orElse(FINITE_SAMPLE);
    }
}
