package dev.surety.engine;

import java.util.Comparator;
import java.util.List;

/** What a verdict rests on, strongest first. */
public enum Guarantee {
    /**
     * The bound rests only on the data, the check's own assumptions, and the declared ranges and initial distribution.
     */
    FINITE_SAMPLE,
    /** The bound also rests on a premise that no amount of this data can confirm. */
    CONDITIONAL,
    /** The bound is an approximation that is right only in the limit of much data. */
    ASYMPTOTIC;

    /** Returns the weakest guarantee that any of the assumptions allows. */
    public static Guarantee of(List<Assumption> assumptions) {
        return assumptions.stream()
                .map(Assumption::allows)
                .max(Comparator.naturalOrder())
                .orElse(FINITE_SAMPLE);
    }
}
