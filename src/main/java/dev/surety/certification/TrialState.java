package dev.surety.certification;

import dev.surety.dataset.FindingBody;
import dev.surety.engine.Assumption;
import dev.surety.engine.running.RunningQuestion;
import dev.surety.engine.running.RunningSums;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the next batch needs of the earlier ones. This is stored as JSON, so fields may be added but never changed.
 *
 * @param running whether every batch is looked at. Otherwise there is a schedule
 * @param origin where the first period begins, if the log has dates
 * @param periods how many have ended
 * @param nextLook the first place in the schedule that is still to come
 * @param outcomes the reward's and then each guardrail's, once a batch has had rows of it
 * @param allLater whether every row so far is dated after the trial began
 */
public record TrialState(
        boolean running,
        @Nullable Double origin,
        long periods,
        long rows,
        int nextLook,
        List<@Nullable Outcome> outcomes,
        List<FindingBody> findings,
        List<Assumption> assumptions,
        boolean allLater) {
    public static final String FORMAT = "trial-state/1";

    public record Outcome(RunningQuestion asked, RunningSums sums) {}
}
