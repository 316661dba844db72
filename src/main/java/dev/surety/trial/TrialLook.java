package dev.surety.trial;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.GuardrailResult;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.search.TrialStep;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Holds the bounds on the gain after a batch. This is stored as JSON, so fields may be added but never changed. */
@Schema(name = "Look", description = "The bounds on the gain after a batch. Each holds at all looks at once.")
public record TrialLook(
        @Schema(description = "The logged decisions so far.")
        long rows,

        double lowerBound,
        double estimate,
        double upperBound,

        @Schema(
                description =
                        "What the lower bound must exceed. Absent while a relative margin's base is not shown to be positive.")
        @Nullable
        Double margin,

        @Schema(description = "The last episode's start, if the log has dates.") @Nullable
        Instant dataUntil,

        List<GuardrailResult> guardrails) {

    /** A forecast of so many times the rows would be no help. */
    private static final double MOST_FACTOR = 100;

    static TrialLook of(TrialStep.Look look, CertificationRequest request, @Nullable Instant dataUntil) {
        Estimated reward = look.outcomes().get(0);
        double margin = reward.bound().margin();
        return new TrialLook(
                look.rows(),
                reward.bound().bounds().improvement(),
                reward.gain(),
                look.upperBound(),
                Double.isFinite(margin) ? margin : null,
                dataUntil,
                GuardrailResult.of(
                        request, look.outcomes().subList(1, look.outcomes().size())));
    }

    /**
     * Returns the rows in all at which every bound would probably pass, if what each takes off its estimate shrinks as
     * their root.
     */
    public @Nullable Long rowsNeeded() {
        double factor = DoubleStream.concat(
                        DoubleStream.of(factor(lowerBound, estimate, margin)),
                        guardrails.stream()
                                .mapToDouble(each -> factor(each.lowerBound(), each.estimate(), each.margin())))
                .max()
                .orElseThrow();
        return factor < MOST_FACTOR
                ? new BigDecimal(factor * (double) rows)
                        .round(new MathContext(2, RoundingMode.UP))
                        .longValue()
                : null;
    }

    /** Returns a guardrail that has no forecast, where the gain has one. */
    Optional<GuardrailResult> guardrailOutOfSight() {
        return guardrails.stream()
                .filter(each -> factor(lowerBound, estimate, margin) < MOST_FACTOR
                        && factor(each.lowerBound(), each.estimate(), each.margin()) >= MOST_FACTOR)
                .findFirst();
    }

    private static double factor(double bound, double estimate, @Nullable Double margin) {
        return margin == null || estimate <= margin
                ? Double.POSITIVE_INFINITY
                : Math.max(1, Math.pow((estimate - bound) / (estimate - margin), 2));
    }
}
