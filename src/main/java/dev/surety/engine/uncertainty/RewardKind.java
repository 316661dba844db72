package dev.surety.engine.uncertainty;

/** What a log's rewards say about the true ones. */
public enum RewardKind {
    /** Rewards are random draws, so each pair's mean gets an interval. */
    ESTIMATED,
    /** Each pair always pays the same, as in the paper. */
    FIXED_PER_PAIR
}
