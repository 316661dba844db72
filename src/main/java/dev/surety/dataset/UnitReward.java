package dev.surety.dataset;

/** How the rewards of a unit's rows become the reward of its one decision. */
public enum UnitReward {
    SUM,
    MEAN
}
