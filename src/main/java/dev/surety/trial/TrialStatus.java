package dev.surety.trial;

import io.swagger.v3.oas.annotations.media.Schema;

@Schema(description = "An ACCEPTED trial goes on taking batches, and can still become HARMFUL.")
public enum TrialStatus {
    OPEN,
    ACCEPTED,
    HARMFUL,
    CLOSED;

    boolean takesBatches() {
        return this == OPEN || this == ACCEPTED;
    }
}
