package dev.surety.policy;

/** How a policy says what it does. */
public enum PolicyKind {
    TABLE,
    RULES,
    EXTERNAL
}
