package dev.surety.internal.question;

import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Side;
import dev.surety.internal.message.Field;
import dev.surety.table.Findings;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One thing that must be proved: an outcome's change exceeds a margin. A guardrail is a goal like the reward's.
 *
 * @param rewardRange the declared range of one row's outcome. Where lower is better, both ranges are those of the
 *     negated outcome, which is what is tested
 * @param baselineReturn the baseline's true return, if it is declared
 */
public record Goal(
        Outcome outcome,
        Margin margin,
        @Nullable Range rewardRange,
        @Nullable Range returnRange,
        @Nullable Double baselineReturn) {

    /**
     * What is measured, and on whom.
     *
     * @param metric a column of the log, or null for the reward
     * @param segment a condition in its canonical spelling, or null for everyone
     * @param per present if the outcome is a ratio of sums
     */
    public record Outcome(
            @Nullable String metric,
            boolean lowerIsBetter,
            @Nullable String segment,
            @Nullable Ratio per) {
        public static final Outcome REWARD = new Outcome(null, false, null);

        public Outcome(@Nullable String metric, boolean lowerIsBetter, @Nullable String segment) {
            this(metric, lowerIsBetter, segment, null);
        }

        /** Returns a phrase such as: "left" where channel = 'phone'. */
        public String describe() {
            return (metric == null ? "the reward" : Findings.quote(metric))
                    + (per == null ? "" : " per " + Findings.quote(per.metric()))
                    + (segment == null ? "" : " where " + segment);
        }
    }

    /**
     * Runs some work on the goal at this place in {@link Question#goals}. If that is a guardrail, a refusal is made to
     * point at it.
     */
    public static <T> T at(int place, Supplier<T> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            if (place == 0) {
                throw refusal;
            }
            String own = Field.at(refusal.field())
                    .map(field -> field == Field.REWARD_RANGE ? Field.GUARDRAIL_RANGE : field)
                    .filter(Field::belongsToGuardrail)
                    .map(field -> "/" + field.path())
                    .orElse("");
            throw new Refusal(Field.GUARDRAILS.path() + "/" + (place - 1) + own, refusal.explanation());
        }
    }

    /** Returns the side from which the margin needs the baseline's return bounded, if it needs that. */
    public Optional<Side> marginSide() {
        double share = margin.share();
        return share == 0 || baselineReturn != null
                ? Optional.empty()
                : Optional.of((share < 0) != outcome.lowerIsBetter() ? Side.LOWER : Side.UPPER);
    }

    /**
     * Returns what the bound on the gain must exceed. That is infinite where the margin is a share of an outcome that
     * may be negative, so that no bound can.
     *
     * @param baselineBound bounds the baseline's return from one side. It is called only for a relative margin
     */
    public double marginGiven(ToDoubleFunction<Side> baselineBound) {
        if (margin.share() == 0) {
            return margin.amount();
        }
        double tested = baselineReturn != null
                ? baselineReturn
                : baselineBound.applyAsDouble(marginSide().orElseThrow());
        double whole = outcome.lowerIsBetter() ? -tested : tested;
        return whole >= 0 ? margin.share() * whole + 0.0 : Double.POSITIVE_INFINITY;
    }
}
