package dev.surety.internal.question;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import org.jspecify.annotations.Nullable;

/** What a gain must exceed. A negative margin allows a loss. */
public sealed interface Margin {
    /** Returns the margin in the outcome's units, or 0 for a relative one. */
    double amount();

    /** Returns the margin as a share of the baseline's outcome, or 0 for an absolute one. */
    double share();

    /**
     * Returns the margin that proves harm, once the policies have changed places.
     *
     * @param evenAboveZero whether falling short of a margin above 0 counts as harm, as it does for a guardrail
     */
    Margin reversed(boolean evenAboveZero, boolean lowerIsBetter);

    /** Takes a caller's two ways to give a margin, and refuses both at once. With neither, the margin is 0. */
    static Margin of(@Nullable Double amount, @Nullable Double share) {
        if (amount != null && share != null) {
            throw new Refusal(
                    Field.RELATIVE_MARGIN, "Give only one of %s and %s.", Field.MARGIN, Field.RELATIVE_MARGIN);
        }
        return share != null ? new Relative(share) : new Absolute(requireNonNullElse(amount, 0.0));
    }

    record Absolute(double amount) implements Margin {
        @Override
        public double share() {
            return 0;
        }

        @Override
        public Margin reversed(boolean evenAboveZero, boolean lowerIsBetter) {
            return new Absolute(0.0 - (evenAboveZero ? amount : Math.min(0, amount)));
        }
    }

    record Relative(double share) implements Margin {
        @Override
        public double amount() {
            return 0;
        }

        /**
         * Returns the margin for the question with the policies exchanged. The share was one of the old baseline's
         * outcome, and becomes one of the old candidate's.
         */
        @Override
        public Margin reversed(boolean evenAboveZero, boolean lowerIsBetter) {
            double allowed = evenAboveZero ? share : Math.min(0, share);
            return new Relative(-allowed / Math.max(Double.MIN_NORMAL, 1 + (lowerIsBetter ? -allowed : allowed)) + 0.0);
        }
    }
}
