package dev.surety.certification;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Ratio;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;

/** Names the denominator of a ratio. This is stored as JSON, so fields may be added but never changed. */
@Schema(
        name = "Per",
        description =
                "Makes the outcome a ratio of sums, such as revenue per order. Margins and bounds are then in the ratio's units.")
public record Per(
        @Schema(description = "One of the dataset's metrics, which is the denominator.", example = "orders")
        @NotNull
        @Size(max = 1000)
        String metric,

        @Schema(description = "Of that metric on one row. It cannot go below 0.") @NotNull @Valid
        Interval range) {

    /** Returns the typed denominator, or null for an outcome that is no ratio. */
    public static @Nullable Ratio toRatio(@Nullable Per per) {
        if (per == null) {
            return null;
        }
        Range range = requireNonNull(Interval.toRange(per.range(), Field.PER.path()));
        if (range.min() < 0 || range.max() == 0) {
            throw new Refusal(
                    Field.PER,
                    "A ratio's denominator must lie in a range that starts at 0 or above, and ends above 0.");
        }
        return new Ratio(per.metric().strip(), range);
    }

    /** Returns whether a request's denominator is the wanted one, in a range that is no narrower. Neither need have one. */
    public static boolean meets(@Nullable Per own, @Nullable Per wanted) {
        if (own == null || wanted == null) {
            return own == null && wanted == null;
        }
        return own.metric().strip().equals(wanted.metric().strip())
                && own.range().min() <= wanted.range().min()
                && own.range().max() >= wanted.range().max();
    }

    /** Returns the denominator's name, which is empty for an outcome that is no ratio. */
    public static String metricOf(@Nullable Per per) {
        return per == null ? "" : per.metric().strip();
    }
}
