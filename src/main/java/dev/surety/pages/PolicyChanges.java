package dev.surety.pages;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a candidate differs from the baseline.
 *
 * @param unseen the changed states in which the log never acts
 * @param shareOfDecisions the share of logged decisions that the change would touch; absent for a model
 * @param largest by the logged decisions that would change, and then by the probability moved
 */
record PolicyChanges(
        int states, int changed, int unseen, @Nullable Double shareOfDecisions, List<State> largest) {
    /** @param moved the probability that goes to other actions */
    record State(String label, double moved, long visits, List<Action> actions, int otherActions) {}

    record Action(
            String label,
            double before,
            double after,
            long visits,
            @Nullable Double meanReward) {}
}
