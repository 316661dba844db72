package dev.surety.certification;

import org.jspecify.annotations.Nullable;

/**
 * What one batch made of a trial.
 *
 * @param look absent if none was due
 * @param accepted present if every bound passed at a point where the trial may end
 * @param scheduled that look's place in the schedule, if there is one
 * @param judgedUntil when the last episode that the ACCEPT rests on began, if the log has dates
 * @param harm a clause on what was proved harmed
 */
record TrialStep(
        TrialState state,
        @Nullable TrialLook look,
        @Nullable JointResult accepted,
        @Nullable Integer scheduled,
        @Nullable Double judgedUntil,
        @Nullable String harm) {}
