package dev.surety.certification;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which of an episode's rewards make its return, as a request or a standard states it.
 *
 * @param discount absent only where neither of the others is given, and the log must then hold single decisions
 */
public record ReturnKind(
        @Nullable Double discount, @Nullable Integer horizon, boolean eachDecision) {

    /** Fills in the discount that a horizon or eachDecision implies. */
    public static ReturnKind of(@Nullable Double discount, @Nullable Integer horizon, @Nullable Boolean eachDecision) {
        boolean each = Boolean.TRUE.equals(eachDecision);
        if (discount != null || (horizon == null && !each)) {
            return new ReturnKind(discount, horizon, each);
        }
        return new ReturnKind(horizon != null ? 1.0 : 0.0, horizon, each);
    }

    /** Returns whether there is no horizon and no eachDecision, so that the discount says it all. */
    public boolean isWholeEpisode() {
        return horizon == null && !eachDecision;
    }

    /** Returns whether any reward after a decision's own can count. */
    public boolean looksAhead() {
        return discount != null && discount > 0 && (horizon == null || horizon > 1);
    }

    /** Refuses fields that say in two ways what a return is. */
    public void requireAgreesWith(@Nullable Interval returnRange, List<Guardrail> guardrails) {
        if (horizon != null && eachDecision) {
            throw new Refusal(Field.EACH_DECISION, "Give only one of %s and %s.", Field.HORIZON, Field.EACH_DECISION);
        } else if (eachDecision && looksAhead()) {
            throw new Refusal(
                    Field.DISCOUNT,
                    "With %s no later reward counts, so there is nothing to discount. Leave out one of the two.",
                    Field.EACH_DECISION);
        } else if (horizon != null && returnRange != null) {
            throw new Refusal(
                    Field.RETURN_RANGE,
                    "It follows from %s and the range of the rewards, so leave it out.",
                    Field.HORIZON);
        } else if (horizon != null && guardrails.stream().anyMatch(guardrail -> guardrail.returnRange() != null)) {
            throw new Refusal(
                    Field.GUARDRAILS,
                    "A guardrail's returnRange follows from %s and its range, so leave it out.",
                    Field.HORIZON);
        }
    }
}
