package dev.surety.certification;
import java.util.UUID;
import dev.surety.engine.mdp.Progress;

/** Does the work of a job that is a batch of a trial. */
public interface BatchRunner {
    void run(UUID job, Progress progress);
}
