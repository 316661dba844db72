package dev.surety.engine.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.TestKind;
import org.jspecify.annotations.Nullable;

/** The ways to bound an improvement. */
public enum Check {
    /** Picks among the finite-sample checks. */
    AUTO(null),
    WORST_CASE(null),
    REPLAY(TestKind.REPLAY),
    IMPORTANCE_SAMPLING(TestKind.IMPORTANCE_SAMPLING),
    NORMAL_APPROXIMATION(TestKind.NORMAL_APPROXIMATION),
    PAIRED(TestKind.PAIRED),
    FLOW(TestKind.FLOW),
    STEPWISE(TestKind.STEPWISE);

    private final @Nullable TestKind kind;

    Check(@Nullable TestKind kind) {
        this.kind = kind;
    }

    public static Check of(TestKind kind) {
        return valueOf(kind.name());
    }

    public boolean isHeldOut() {
        return kind != null;
    }

    public boolean assumesMarkov() {
        return switch (this) {
            case AUTO, WORST_CASE -> true;
            case REPLAY, IMPORTANCE_SAMPLING, NORMAL_APPROXIMATION, PAIRED, FLOW, STEPWISE -> kind().assumesMarkov();
        };
    }

    public TestKind kind() {
        return requireNonNull(kind, "not a held-out check");
    }

    /**
     * Returns the check as evidence without a plan needs it.
     *
     * @deprecated use {@link Planner} and {@link HoldOut}
     */
    @Deprecated
    public HeldOutCheck heldOut() {
        return new ReleasedCheck(kind());
    }
}
