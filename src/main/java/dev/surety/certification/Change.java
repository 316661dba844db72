package dev.surety.certification;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.question.Ratio;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Holds a change in an outcome. This is stored as JSON, so fields may be added but never changed. */
@Schema(
        description =
                "How a metric changes under the candidate, in the metric's own sign: a rise is positive, whether or not that is good.")
public record Change(
        @Schema(description = "Absent if the check gives no bound on this side.") @Nullable
        Double atLeast,

        double estimate,

        @Schema(description = "Absent if the check gives no bound on this side.") @Nullable
        Double atMost,

        @Schema(description = "The change must lie above this, or below it where lower is better.") @Nullable
        Double limit) {

    /** Takes figures that count in the direction that is better. A ratio whose denominator may be 0 has no bound. */
    public static Change of(
            boolean lowerIsBetter,
            double lowerBound,
            double estimate,
            @Nullable Double upperBound,
            @Nullable Double margin) {
        Double proved = lowerBound <= -Ratio.UNBOUNDED ? null : lowerBound;
        return lowerIsBetter
                ? new Change(negated(upperBound), 0.0 - estimate, negated(proved), negated(margin))
                : new Change(proved, estimate, upperBound, margin);
    }

    /** Returns a phrase such as "0.1 to 0.4" or "at most 0.4", whose ends are rounded outwards. */
    public String interval() {
        if (atLeast == null) {
            return atMost == null ? "no bound" : "at most " + Figures.atMost(atMost);
        }
        return atMost == null
                ? "at least " + Figures.atLeast(atLeast)
                : Figures.atLeast(atLeast) + " to " + Figures.atMost(atMost);
    }

    private static @Nullable Double negated(@Nullable Double value) {
        return value == null ? null : (Double) (0.0 - value);
    }
}
