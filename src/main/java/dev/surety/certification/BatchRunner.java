package dev.surety.certification;

import dev.surety.engine.mdp.Progress;
import java.util.UUID;

/** Does the work of a job that is a batch of a trial. */
public interface BatchRunner {
    void run(UUID job, Progress progress);
}
