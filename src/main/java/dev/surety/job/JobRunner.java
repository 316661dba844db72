package dev.surety.job;

import dev.surety.engine.Verdict;
import dev.surety.engine.mdp.Progress;
import java.time.Duration;
import java.util.Optional;

/** Does the work of a job, as its team. */
public interface JobRunner {

    /**
     * Holds a finished job's verdict and duration.
     *
     * @param taken how long the work took, without the wait for memory
     */
    record Result(Verdict verdict, Duration taken) {}

    /** Returns whether this runner is the one for the job. */
    boolean runs(Job job);

    /** Stores the result and marks the job as succeeded, in one transaction. Empty if the job had already ended, or has no verdict. */
    Optional<Result> run(Job job, Progress progress);
}
