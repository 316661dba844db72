package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.ShadowPolicy;
import org.jspecify.annotations.Nullable;

/**
 * A policy to be checked.
 *
 * @param witness values below the policy's, if its method prescribes them; they then stand as its only worst-case bound
 * @param shadow if present, the real candidate; {@code policy} is then the robust optimum that it was preferred to
 * @param shadowReturn the objective of the augmented method
 */
public record Candidate(
        Policy policy,
        double @Nullable [] witness,
        @Nullable Shadowed shadow,
        @Nullable Double shadowReturn) {

    /**
     * Holds a shadow policy with its estimated return.
     *
     * @param estimate the real state's return in the estimated process
     */
    public record Shadowed(ShadowPolicy policy, double estimate) {}

    public static Candidate of(Policy policy) {
        return new Candidate(policy, null, null, null);
    }

    public static Candidate of(Policy policy, double[] witness) {
        return new Candidate(policy, witness, null, null);
    }

    public boolean isSameAs(Policy other) {
        return shadow == null && policy.agreesWith(other);
    }

    public @Nullable ShadowPolicy shadowPolicy() {
        return shadow == null ? null : shadow.policy();
    }
}
