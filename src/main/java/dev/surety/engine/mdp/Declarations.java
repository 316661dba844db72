package dev.surety.engine.mdp;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the caller states about the process. Absent parts are derived from the data.
 *
 * @param modelRewards what a model's rewards belong to
 * @param availableActions for some states of a log, the only actions that could be taken there. The loss bound covers no others
 */
public record Declarations(
        double discount,
        @Nullable Range rewardRange,
        @Nullable Range returnRange,
        @Nullable Map<String, Double> initialDistribution,
        @Nullable RewardPlacement modelRewards,
        Map<String, List<String>> availableActions) {

    public Declarations(
            double discount,
            @Nullable Range rewardRange,
            @Nullable Range returnRange,
            @Nullable Map<String, Double> initialDistribution) {
        this(discount, rewardRange, returnRange, initialDistribution, null, Map.of());
    }

    /**
     * Returns these declarations at a discount of 0, for a log of single decisions. Nothing follows one, so its return
     * is its reward at any discount.
     */
    public Declarations forSingleDecisions() {
        return new Declarations(0, rewardRange, returnRange, initialDistribution, modelRewards, availableActions);
    }

    public Declarations withModelRewards(@Nullable RewardPlacement placement) {
        return new Declarations(discount, rewardRange, returnRange, initialDistribution, placement, availableActions);
    }

    /**
     * Returns what the rewards of the model belong to: as declared, or else guessed from whether each pair has but one.
     */
    public RewardPlacement rewardsOf(Model model) {
        return requireNonNullElse(
                modelRewards, model.hasPairRewards() ? RewardPlacement.PAIRS : RewardPlacement.TRANSITIONS);
    }
}
