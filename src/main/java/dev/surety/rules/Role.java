package dev.surety.rules;

import dev.surety.engine.mdp.Refusal;

/** The part that a policy has in a request. */
public enum Role {
    BASELINE("baselinePolicyId", "baseline"),
    CANDIDATE("candidatePolicyId", "new policy"),
    LOGGER("loggingPolicyId", "logging policy"),
    SEGMENT("where", "segment");

    final String noun;
    private final String field;

    Role(String field, String noun) {
        this.field = field;
        this.noun = noun;
    }

    /** The subject of a sentence about one of its conditions. */
    String condition(int rule) {
        return this == SEGMENT ? "The segment" : "Rule %d of the %s".formatted(rule + 1, noun);
    }

    Refusal refusal(String detail) {
        return new Refusal(field, detail);
    }
}
