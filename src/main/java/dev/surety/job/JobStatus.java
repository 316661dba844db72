package dev.surety.job;

import io.swagger.v3.oas.annotations.media.Schema;

/** Says where a job stands. A REJECT is a job that succeeded. */
@Schema(name = "Status")
public enum JobStatus {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED;

    public boolean isFinal() {
        return this != QUEUED && this != RUNNING;
    }
}
