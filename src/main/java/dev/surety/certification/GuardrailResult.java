package dev.surety.certification;

import dev.surety.engine.Certificate;
import dev.surety.engine.MetricBound;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Figures;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** This is stored as JSON, so fields may be added but never changed. */
@Schema(
        description =
                "What was proved of one guardrail. Its figures count in the direction that is better, and its bound holds on its own.")
public record GuardrailResult(
        @Nullable String metric,
        @Nullable Interval range,

        @Schema(
                description =
                        "What the bound had to exceed. Absent if it is a share of a value that was not shown to be positive.")
        @Nullable
        Double margin,

        @Nullable Double relativeMargin,
        boolean lowerIsBetter,
        @Nullable String where,
        double lowerBound,
        double estimate,
        boolean holds,
        Check check) {

    static GuardrailResult of(Guardrail asked, Certificate result) {
        MetricBound bound = result.metrics().get(0);
        return new GuardrailResult(
                asked.metric(),
                asked.range(),
                Double.isFinite(bound.margin()) ? bound.margin() : null,
                asked.relativeMargin(),
                asked.falls(),
                asked.where(),
                bound.bounds().improvement(),
                bound.estimates().gain(),
                bound.holds(),
                result.check());
    }

    public String describe() {
        return new Guardrail(metric, range, margin, relativeMargin, lowerIsBetter, where, null).describe();
    }

    /** Whether even the estimate falls short, so that more data is unlikely to help. */
    public boolean looksHarmed() {
        return margin != null && estimate <= margin;
    }

    /** A clause on why it does not hold. */
    String failure() {
        String subject = "the guardrail on " + describe();
        if (margin == null) {
            return subject + " is a share of a value that the data does not show to be positive";
        }
        return looksHarmed()
                ? "%s looks harmed, with an estimate of %s against a margin of %s"
                        .formatted(subject, Figures.brief(estimate), Figures.brief(margin))
                : "%s lacks data, since its estimate of %s clears the margin of %s and its bound of %s does not"
                        .formatted(
                                subject, Figures.brief(estimate), Figures.brief(margin), Figures.atLeast(lowerBound));
    }
}
