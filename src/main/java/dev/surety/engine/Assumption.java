package dev.surety.engine;

import dev.surety.engine.mdp.RewardPlacement;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a guarantee rests on.
 *
 * @param remedy what to do to be rid of it
 * @param allows the strongest guarantee that can rest on it
 */
public record Assumption(String code, String text, @Nullable String remedy, Guarantee allows) {

    // These are the codes of the premises that tell what the canonical tables do not show.
    public static final String BASELINE_FROM_LOG = "BASELINE_FROM_LOG";
    public static final String SINGLE_DECISIONS = "SINGLE_DECISIONS";

    public static final String NO_STATE = "NO_STATE";
    public static final String FILTERED_BY_OUTCOME = "FILTERED_BY_OUTCOME";

    /** This prefix is followed by the name of a {@link RewardPlacement} to make a premise's code. */
    public static final String REWARDS_ON = "REWARDS_ON_";

    /** One with a remedy is conditional. */
    public Assumption(String code, String text, @Nullable String remedy) {
        this(code, text, remedy, remedy == null ? Guarantee.FINITE_SAMPLE : Guarantee.CONDITIONAL);
    }
}
