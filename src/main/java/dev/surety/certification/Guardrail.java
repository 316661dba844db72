package dev.surety.certification;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Goal;
import dev.surety.table.FormulaException;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Names another outcome, or a segment, that must not suffer. This is stored as JSON, so fields may be added but never
 * changed.
 */
@Schema(description = "Another outcome, or a segment, that must not suffer. It needs exactly one of the two margins.")
public record Guardrail(
        @Schema(description = "One of the dataset's metrics. Without it, it is the reward.", example = "unsubscribed")
        @Size(max = 1000)
        @Nullable
        String metric,

        @Valid @Nullable Interval range,

        @Schema(
                description =
                        "The change must lie above this, counted in the direction that is better. -0.005 allows a loss of 0.005.")
        @DecimalMin("-1e100")
        @DecimalMax("1e100")
        @Nullable
        Double margin,

        @Schema(description = "The same as a share of the baseline's value.")
        @DecimalMin("-1")
        @DecimalMax("1000")
        @Nullable
        Double relativeMargin,

        @Schema(description = "As for churn or cost. False by default.") @Nullable
        Boolean lowerIsBetter,

        @Schema(
                description = "A segment, by the state and the features before the first action.",
                example = "region = 'north'")
        @Nullable
        String where,

        @Valid @Nullable Interval returnRange,
        @Valid @Nullable Per per) {
    public static final int MOST = 20;

    /** Returns the guardrails in their canonical spelling, or null if there are none. */
    public static @Nullable List<Guardrail> normalised(@Nullable List<Guardrail> guardrails) {
        return guardrails == null || guardrails.isEmpty()
                ? null
                : IntStream.range(0, guardrails.size())
                        .mapToObj(i -> Goal.at(i + 1, guardrails.get(i)::normalised))
                        .toList();
    }

    /** Describes the guarded outcome, as in: "left" where channel = 'phone'. */
    public String describe() {
        return outcome().describe();
    }

    /** Returns whether the two guard the same thing, however strictly. Both must be normalised. */
    public boolean isAbout(Guardrail other) {
        return Objects.equals(metric, other.metric)
                && Objects.equals(where, other.where)
                && falls() == other.falls()
                && Per.metricOf(per).equals(Per.metricOf(other.per));
    }

    Goal.Outcome outcome() {
        return new Goal.Outcome(metric, falls(), where, Per.toRatio(per));
    }

    boolean falls() {
        return Boolean.TRUE.equals(lowerIsBetter);
    }

    private Guardrail normalised() {
        if ((margin == null) == (relativeMargin == null)) {
            throw new Refusal(
                    Field.MARGIN,
                    "Give exactly one of %s and %s. An outcome that the policy leaves alone can never be proved to gain, so it is usually below 0.",
                    Field.MARGIN,
                    Field.RELATIVE_MARGIN);
        }
        if (margin != null && margin.isNaN()) {
            throw new Refusal("margin", "It must be a number, such as -0.005.");
        }
        Interval.toRange(range, "range");
        Interval.toRange(returnRange, "returnRange");
        Per.toRatio(per);
        try {
            return new Guardrail(
                    StringUtils.stripToNull(metric),
                    range,
                    margin,
                    relativeMargin,
                    falls(),
                    StringUtils.isBlank(where)
                            ? null
                            : Expression.parseCondition(requireNonNull(where)).toString(),
                    returnRange,
                    per);
        } catch (FormulaException e) {
            throw new Refusal("where", e.sentence());
        }
    }
}
