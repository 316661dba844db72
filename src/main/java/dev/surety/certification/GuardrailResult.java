package dev.surety.certification;

import dev.surety.engine.check.Check;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Observed;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds what was proved of one guardrail. This is stored as JSON, so fields may be added but never changed. */
@Schema(
        description =
                "What was proved of one guardrail. Its margin, bounds and estimate count in the direction that is better, and change has them in the metric's own sign. Its bound holds on its own.")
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
        Check check,
        @Nullable Per per,

        @Schema(description = "Of the change, at a risk of its own, wherever the check has weights.") @Nullable
        Double upperBound,

        @Schema(description = "Whether that upper bound is below 0.") @Nullable
        Boolean provedWorse,

        @Nullable Change change,
        @Nullable ArmFigures candidateObserved,
        @Nullable ArmFigures baselineObserved) {

    /** The change is worked out from the other figures, so that older certificates have it too, and it cannot differ from them. */
    public GuardrailResult {
        change = Change.of(lowerIsBetter, lowerBound, estimate, upperBound, margin);
    }

    /**
     * Returns the result of each guardrail, without the arms' plain figures.
     *
     * @param proved one for each of the request's guardrails
     */
    public static List<GuardrailResult> of(CertificationRequest request, List<Estimated> proved) {
        return of(request, proved, place -> Observed.Both.NONE);
    }

    /**
     * Returns the result of each guardrail.
     *
     * @param observed gives the arms' plain figures by a goal's place, where the first guardrail's is 1
     */
    public static List<GuardrailResult> of(
            CertificationRequest request, List<Estimated> proved, IntFunction<Observed.Both> observed) {
        return IntStream.range(0, proved.size())
                .mapToObj(i -> of(request.guardrailsOrNone().get(i), proved.get(i), observed.apply(i + 1)))
                .toList();
    }

    private static GuardrailResult of(Guardrail asked, Estimated proved, Observed.Both observed) {
        Bound bound = proved.bound();
        return new GuardrailResult(
                asked.metric(),
                asked.range(),
                Double.isFinite(bound.margin()) ? bound.margin() : null,
                asked.relativeMargin(),
                asked.falls(),
                asked.where(),
                bound.bounds().improvement(),
                proved.gain(),
                bound.holds(),
                bound.check(),
                asked.per(),
                proved.upperBound(),
                proved.upperBound() == null ? null : proved.provedWorse(),
                null,
                ArmFigures.of(observed.candidate()),
                ArmFigures.of(observed.baseline()));
    }

    public String describe() {
        return new Goal.Outcome(metric, lowerIsBetter, where, Per.toRatio(per)).describe();
    }

    /** Returns the result without its upper bound, on which no verdict rests, and which older evidence does not sign. */
    GuardrailResult withoutUpperBound() {
        return new GuardrailResult(
                metric,
                range,
                margin,
                relativeMargin,
                lowerIsBetter,
                where,
                lowerBound,
                estimate,
                holds,
                check,
                per,
                null,
                null,
                null,
                candidateObserved,
                baselineObserved);
    }

    /** Returns whether even the estimate falls short, so that more data is unlikely to help. */
    public boolean looksHarmed() {
        return margin != null && estimate <= margin;
    }
}
