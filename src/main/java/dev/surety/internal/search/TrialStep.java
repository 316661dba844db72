package dev.surety.internal.search;

import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.report.CertificationResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one batch made of a trial.
 *
 * @param look absent if none was due
 * @param accepted present if the kernel has accepted at a point where the trial may end
 * @param harm a clause on what was proved harmed
 */
public record TrialStep(
        TrialState state,
        @Nullable Look look,
        @Nullable Acceptance accepted,
        @Nullable String harm) {

    /**
     * The bounds after a batch.
     *
     * @param rows the logged decisions that they rest on
     * @param outcomes the reward's, and then each guardrail's
     * @param upperBound of the reward's gain
     */
    public record Look(long rows, List<Estimated> outcomes, double upperBound) {}

    /**
     * Holds the ACCEPT that a batch brought about.
     *
     * @param scheduled the look's place in the schedule, if there is one
     * @param judgedUntil when the last episode that the ACCEPT rests on began, if the log has dates
     */
    public record Acceptance(
            CertificationResult result,
            @Nullable Integer scheduled,
            @Nullable Double judgedUntil) {}
}
