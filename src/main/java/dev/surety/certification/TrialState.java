package dev.surety.certification;

import dev.surety.dataset.FindingBody;
import dev.surety.engine.Assumption;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.running.RunningQuestion;
import dev.surety.engine.running.RunningSums;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that the next batch needs of the earlier ones. This is stored as JSON, so fields may be added but never changed.
 *
 * @param running whether every batch is looked at. Otherwise there is a schedule
 * @param dates absent if the log has none
 * @param periods how many have ended
 * @param nextLook the first place in the schedule that is still to come
 * @param outcomes the reward's and then each guardrail's, once a batch has had rows of it
 * @param allLater whether every row so far is dated after the trial began
 */
public record TrialState(
        boolean running,
        @Nullable Dates dates,
        long periods,
        long rows,
        int nextLook,
        List<@Nullable Outcome> outcomes,
        List<FindingBody> findings,
        List<Assumption> assumptions,
        boolean allLater) {
    public static final String FORMAT = "trial-state/1";

    /**
     * In seconds since 1970.
     *
     * @param origin where the first period begins
     * @param last when the latest episode began
     * @param midnights whether all so far began at midnight
     */
    public record Dates(double origin, double last, boolean midnights) {
        Dates after(Log batch) {
            return new Dates(
                    origin,
                    Periods.starts(batch).max().orElseThrow(),
                    midnights && Periods.starts(batch).allMatch(Periods::isMidnight));
        }
    }

    @Nullable
    Dates datesAfter(Log batch) {
        return dates == null ? null : dates.after(batch);
    }

    /** When the period that is under way ends, if the log has dates. */
    public Optional<Instant> endOfPeriod(CertificationRequest request) {
        return Optional.ofNullable(dates)
                .map(known ->
                        Instant.ofEpochSecond((long) Periods.of(known, request).end(periods + 1)));
    }

    public record Outcome(RunningQuestion asked, RunningSums sums) {}
}
