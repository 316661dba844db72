package dev.surety.engine.uncertainty;

import org.jspecify.annotations.Nullable;

/**
 * The caller's choice of uncertainty set.
 *
 * @param error an L1 radius for every pair with data, in place of a derived one or of a model's own
 */
public record Uncertainty(
        SetKind set, Support support, @Nullable Double error, RewardKind rewards) {

    public static final Uncertainty DEFAULT =
            new Uncertainty(SetKind.LIKELIHOOD, Support.ANY_STATE, null, RewardKind.ESTIMATED);
}
