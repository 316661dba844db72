package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.gate.Objection;
import dev.surety.issuing.Certification;
import org.jspecify.annotations.Nullable;

/** Where a certification stands, in a word or two. Only an ACCEPT that the gate counts now is green. */
enum DisplayStatus {
    QUEUED("Queued", "idle"),
    RUNNING("Running", "idle"),
    CANCELLED("Cancelled", "idle"),
    FAILED("Failed", "bad"),
    ACCEPT("ACCEPT", "good"),
    /** This ACCEPT promises less than the gate asks for by default. */
    WEAK_ACCEPT("Weak ACCEPT", "weak"),
    REJECT("REJECT", "bad"),
    REVOKED("Revoked", "idle"),
    BLOCKED("Blocked", "bad"),
    HARMFUL("Proved harmful", "bad"),
    REVERSED("Reversed", "bad"),
    CONTRADICTED("Contradicted", "bad"),
    FAILS_STANDARD("Fails its standard", "bad");

    final String word;
    final String tone;

    DisplayStatus(String word, String tone) {
        this.word = word;
        this.tone = tone;
    }

    /** @param objection why the gate does not count the job's ACCEPT */
    static DisplayStatus of(Certification job, @Nullable Objection objection) {
        return switch (job.status()) {
            case QUEUED -> QUEUED;
            case RUNNING -> RUNNING;
            case CANCELLED -> CANCELLED;
            case FAILED -> FAILED;
            case SUCCEEDED ->
                job.revocation() != null
                        ? REVOKED
                        : objection != null
                                ? of(objection)
                                : requireNonNull(job.certificate()).verdict().accepts() ? ACCEPT : REJECT;
        };
    }

    private static DisplayStatus of(Objection objection) {
        return switch (objection.term()) {
            case "revoked" -> REVOKED;
            case "blocked" -> BLOCKED;
            case "harmful" -> HARMFUL;
            case "reversed" -> REVERSED;
            case "contradicted" -> CONTRADICTED;
            case "standard" -> FAILS_STANDARD;
            default -> WEAK_ACCEPT;
        };
    }
}
