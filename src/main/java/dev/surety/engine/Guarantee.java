package dev.surety.engine;

import dev.surety.engine.check.Check;
import java.util.List;

/** What a verdict rests on, strongest first. */
public enum Guarantee {
    /** Only the data, the check's own assumptions, and the declared ranges and initial distribution. */
    FINITE_SAMPLE,
    /** Also a premise that no amount of this data can confirm. */
    CONDITIONAL,
    /** An approximation that is right only in the limit of much data. */
    ASYMPTOTIC;

    static Guarantee of(Check check, List<Assumption> assumptions) {
        if (check.isHeldOut() && check.heldOut().isAsymptotic()) {
            return ASYMPTOTIC;
        }
        return assumptions.stream().anyMatch(premise -> premise.remedy() != null) ? CONDITIONAL : FINITE_SAMPLE;
    }
}
