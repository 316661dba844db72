package dev.surety.issuing;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.TrialEvidence;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.kernel.EvidenceVersion;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.TenantId;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "certificate")
class StoredCertificate {

    @Id
    UUID id;

    @TenantId
    @Nullable
    String team;

    byte @Nullable [] attestation;
    private @Nullable Instant revokedAt;
    private @Nullable String revokedBy;
    private @Nullable String revocationReason;
    private @Nullable Instant blockedAt;
    private @Nullable String blockedBy;
    private @Nullable String blockReason;
    private boolean blocksPolicy;
    private @Nullable Instant liftedAt;
    private @Nullable String liftedBy;
    private String format;
    private String body;

    // The following columns repeat parts of the body for queries.
    @Enumerated(EnumType.STRING)
    Verdict verdict;

    @Enumerated(EnumType.STRING)
    Guarantee guarantee;

    double confidence;
    double improvement;
    boolean proposed;

    @Column(name = "input_sha256")
    String inputSha256;

    @Column(name = "baseline_sha256")
    String baselineSha256;

    @Column(name = "candidate_sha256")
    String candidateSha256;

    UUID candidateId;

    @Nullable
    UUID shadowModelId;

    UUID witnessId;

    @Nullable
    UUID planId;

    @Nullable
    UUID guardrailsId;

    @Nullable
    String trial;

    /**
     * The evidence version is null for a certificate of the first two releases, which {@link CertificateReview} holds
     * against today's rule.
     */
    @Nullable
    Integer evidenceVersion;

    Instant issuedAt;

    protected StoredCertificate() {}

    StoredCertificate(UUID id, CertificateBody certificate, UUID witnessId, UUID planId, Instant now) {
        this.id = id;
        this.format = CertificateBody.FORMAT;
        this.body = StoredJson.write(certificate);
        this.verdict = certificate.verdict();
        this.guarantee = certificate.guarantee();
        this.confidence = certificate.confidence();
        this.improvement = certificate.improvement().lowerBound();
        this.proposed = certificate.method() != null;
        this.inputSha256 = certificate.inputSha256();
        this.baselineSha256 = certificate.baselineSha256();
        this.candidateSha256 = certificate.candidateSha256();
        this.candidateId = UUID.fromString(certificate.candidatePolicyId());
        this.shadowModelId = certificate.shadow() == null
                ? null
                : UUID.fromString(certificate.shadow().modelId());
        this.witnessId = witnessId;
        this.planId = planId;
        this.issuedAt = now;
    }

    EvidenceVersion version() {
        return evidenceVersion != null
                ? EvidenceVersion.numbered(evidenceVersion)
                : planId == null ? EvidenceVersion.UNPLANNED : EvidenceVersion.PLANNED;
    }

    /** Returns false if there is no block to lift. */
    boolean lift(String by, Instant now) {
        if (!blocksPolicy || liftedAt != null) {
            return false;
        }
        liftedAt = now;
        liftedBy = by;
        return true;
    }

    /** Revokes the certificate. The first revocation's reason stands, and a later one can still block the policy. */
    void revoke(Certification.Revocation revocation) {
        if (revocation.scope() == RevokeRequest.Scope.POLICY) {
            if (revokedAt != null && (!blocksPolicy || liftedAt != null)) {
                blockedAt = revocation.at();
                blockedBy = revocation.by();
                blockReason = revocation.reason();
            }
            blocksPolicy = true;
            liftedAt = null;
            liftedBy = null;
        }
        if (revokedAt == null) {
            revokedAt = revocation.at();
            revokedBy = revocation.by();
            revocationReason = revocation.reason();
        }
    }

    Certification.@Nullable Revocation revocation() {
        return revokedAt == null
                ? null
                : new Certification.Revocation(
                        requireNonNull(revocationReason),
                        requireNonNull(revokedBy),
                        revokedAt,
                        blocksPolicy ? RevokeRequest.Scope.POLICY : RevokeRequest.Scope.CERTIFICATE,
                        liftedBy,
                        liftedAt,
                        blockedAt == null
                                ? null
                                : new Certification.Block(
                                        requireNonNull(blockReason), requireNonNull(blockedBy), blockedAt));
    }

    @Nullable
    TrialEvidence trial() {
        return trial == null ? null : StoredJson.read(trial, TrialEvidence.class);
    }

    CertificateBody body() {
        if (!format.equals(CertificateBody.FORMAT)) {
            throw new IllegalStateException(
                    "Certificate " + id + " has the format " + format + ", which this release cannot read");
        }
        return StoredJson.read(body, CertificateBody.class);
    }
}
