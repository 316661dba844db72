package dev.surety.engine;

import dev.surety.engine.advice.PremiseFinding;
import java.util.List;

public enum Verdict {
    ACCEPT,
    REJECT;

    /** It depends on the bounds and the findings alone, whatever kind of policy or check gave them. */
    static Verdict of(List<MetricBound> bounds, List<PremiseFinding> unwaived) {
        return unwaived.isEmpty() && !bounds.isEmpty() && bounds.stream().allMatch(MetricBound::holds)
                ? ACCEPT
                : REJECT;
    }
}
