package dev.surety.certification;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a trial's certificate rests on. This is stored as JSON and signed, so fields may be added but never changed.
 *
 * @param batches up to the one that ended in the ACCEPT
 * @param scheduled the place in the schedule of the look that did, unless every batch was looked at
 * @param dataUntil when the last episode that was judged began, if the log has dates
 */
public record TrialEvidence(
        String trialId,
        Instant startedAt,
        List<Batch> batches,
        @Nullable Integer scheduled,
        @Nullable Instant dataUntil) {
    /**
     * Identifies one batch of a trial.
     *
     * @param rows the number of rows of its canonical form
     */
    public record Batch(String datasetId, String sha256, int rows) {}

    /** Returns the SHA-256 of the batches' digests in hex, each followed by a line feed. */
    public String inputSha256() {
        return DigestUtils.sha256Hex(
                batches.stream().map(batch -> batch.sha256() + "\n").collect(joining()));
    }
}
