package dev.surety.rules;

import dev.surety.engine.mdp.Refusal;

/** The part that a policy has in a request. */
public enum Role {
    BASELINE("baselinePolicyId", "baseline"),
    CANDIDATE("candidatePolicyId", "new policy"),
    LOGGER("loggingPolicyId", "logging policy");

    final String noun;
    private final String field;

    Role(String field, String noun) {
        this.field = field;
        this.noun = noun;
    }

    Refusal refusal(String detail) {
        return new Refusal(field, detail);
    }
}
