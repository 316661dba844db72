package dev.surety.certification;

import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.engine.witness.UnsoundWitnessException;
import dev.surety.internal.archive.EvidenceReader;
import dev.surety.internal.archive.UnsoundEvidenceException;
import dev.surety.internal.message.NewerReleaseException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Verifies an evidence archive with no server and no database. It checks the signature and the digests, runs the stored
 * proofs again, and asks the same kernel that issued the certificate for the verdict. It is thread-safe.
 */
public final class Verifier {
    private Verifier() {}

    /** How a verification ended. Only SOUND confirms the certificate, and only NOT_SOUND speaks against it. */
    public enum Status {
        SOUND,
        /** The evidence is malformed, is not signed by a trusted key, or does not prove an ACCEPT. */
        NOT_SOUND,
        /** The evidence has a format, a field or a check that this release does not know. */
        NEEDS_NEWER_RELEASE,
        /** The verifier could not finish, as when memory runs out, the disk fails, or it has a bug. */
        VERIFIER_FAILED
    }

    /**
     * Holds the result of verifying evidence.
     *
     * @param claim absent unless a trusted key signed it, and this release can read it
     */
    public record Finding(
            boolean sound, String reason, @Nullable Claim claim, Status status) {
        public Finding(boolean sound, String reason, @Nullable Claim claim) {
            this(sound, reason, claim, sound ? Status.SOUND : Status.NOT_SOUND);
        }
    }

    /** Returns a finding that is sound only for an ACCEPT that a trusted key signed, and whose bounds come out the same again. */
    public static Finding verify(Path archive, List<PublicKey> trusted) {
        Claim claim = null;
        try (EvidenceReader evidence = new EvidenceReader(archive)) {
            claim = Claim.ofStatement(evidence.version(), evidence.signedStatement(trusted));
            new EvidenceCheck(evidence, claim).run();
            return new Finding(
                    true,
                    "The signature, the digests and the bound all hold. "
                            + claim.certificate().scopedReason(),
                    claim);
        } catch (IOException | GeneralSecurityException | RuntimeException | VirtualMachineError e) {
            return failure(e, claim);
        }
    }

    static Finding failure(Throwable cause, @Nullable Claim claim) {
        Throwable newer = ExceptionUtils.throwableOfType(cause, NewerReleaseException.class);
        if (newer != null) {
            return new Finding(false, String.valueOf(newer.getMessage()), claim, Status.NEEDS_NEWER_RELEASE);
        } else if (cause instanceof UnsoundEvidenceException
                || cause instanceof UnsoundPlanException
                || cause instanceof UnsoundWitnessException
                || cause instanceof Refusal) {
            return new Finding(false, String.valueOf(cause.getMessage()), claim);
        }
        return new Finding(
                false,
                "The verifier could not finish, which says nothing about the evidence: " + cause
                        + (cause instanceof OutOfMemoryError ? ". Give it more memory with -Xmx." : "."),
                claim,
                Status.VERIFIER_FAILED);
    }
}
