package dev.surety.certification;

/** Where a certification's candidate comes from, which settles the rows that can check it. */
enum Origin {
    /** The request names it. */
    GIVEN,
    /** The engine proposes a table and checks it, in one run. */
    ENGINE,
    /** Rules are learned on a part of the log, and checked on the rest. */
    LEARNED,
    /** A table is fitted to a part of the log, so that the reward and every guardrail can be checked on the rest. */
    FITTED,
    /** A table is fitted to the whole log, which cannot be cut. Only WORST_CASE can then check it. */
    WHOLE;

    boolean splits() {
        return this == LEARNED || this == FITTED;
    }

    /** Whether the candidate is made first, and then handed to the engine. */
    boolean isMadeFirst() {
        return this != GIVEN && this != ENGINE;
    }
}
