package dev.surety.internal.report;

import dev.surety.engine.mdp.Figures;

/** The commands that take a REJECT on to the rollout that it advises, as its page and the command line both show them. */
public record RolloutSteps(String certificationId, double share, double gain) {

    public String plan() {
        return "surety plan --certification %s --gain %s".formatted(certificationId, Figures.full(gain));
    }

    public String export() {
        return "surety export --certification %s --rollout-share %s".formatted(certificationId, Figures.full(share));
    }

    /** Returns what the command that gave the REJECT needs in addition, for the rollout's log. */
    public String flagsToCertify() {
        return "--map arm=policy_arm --rollout-share " + Figures.full(share);
    }
}
