package dev.surety.certification;

import dev.surety.internal.question.Observed;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Holds the arms' plain figures. This is stored as JSON, so fields may be added but never changed. */
@Schema(
        description =
                "One arm as a spreadsheet shows it. No weight or feature enters these figures, so they can differ from the estimates. They decide nothing.")
public record ArmFigures(
        @Schema(description = "Its decisions, or in a rollout its episodes.")
        long count,

        @Schema(description = "The plain mean, in the metric's own sign. For a ratio, one sum over the other.")
        double mean) {

    public static @Nullable ArmFigures of(@Nullable Observed arm) {
        return arm == null ? null : new ArmFigures(arm.count(), arm.mean());
    }
}
