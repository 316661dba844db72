package dev.surety.engine;

import java.util.List;

public enum Verdict {
    ACCEPT,
    REJECT;

    /** It depends on the bounds alone, whatever kind of policy or check gave them. */
    static Verdict of(List<MetricBound> bounds) {
        return !bounds.isEmpty() && bounds.stream().allMatch(MetricBound::holds) ? ACCEPT : REJECT;
    }
}
