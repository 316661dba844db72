package dev.surety.engine.check;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The ways to bound an improvement. */
@SuppressWarnings("ImmutableEnumChecker") // Checks have no state.
public enum Check {
    /** Picks among the finite-sample checks. */
    AUTO(null),
    WORST_CASE(null),
    REPLAY(new Replay()),
    IMPORTANCE_SAMPLING(new ImportanceSampling()),
    NORMAL_APPROXIMATION(new NormalApproximation());

    private final @Nullable HeldOutCheck heldOut;

    Check(@Nullable HeldOutCheck heldOut) {
        this.heldOut = heldOut;
    }

    public boolean isHeldOut() {
        return heldOut != null;
    }

    public HeldOutCheck heldOut() {
        return requireNonNull(heldOut, "not a held-out check");
    }
}
