package dev.surety.engine.mdp;

/** What a model's rewards belong to. That settles what a move to a successor that the model does not list would pay. */
public enum RewardPlacement {
    /** The action pays the same wherever it leads. */
    PAIRS,
    /** The move pays, so an unlisted one may pay anything in the range. */
    TRANSITIONS
}
