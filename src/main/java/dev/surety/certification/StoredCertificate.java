package dev.surety.certification;

import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.platform.StoredJson;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@jakarta.persistence.Table(name = "certificate")
class StoredCertificate {

    @Id
    UUID id;

    private String format;
    private String body;

    // These repeat parts of the body for queries.
    @Enumerated(EnumType.STRING)
    Verdict verdict;

    @Enumerated(EnumType.STRING)
    Guarantee guarantee;

    double confidence;
    double improvement;
    boolean proposed;

    @jakarta.persistence.Column(name = "input_sha256")
    String inputSha256;

    @jakarta.persistence.Column(name = "baseline_sha256")
    String baselineSha256;

    @jakarta.persistence.Column(name = "candidate_sha256")
    String candidateSha256;

    UUID candidateId;

    @Nullable
    UUID shadowModelId;

    UUID witnessId;
    Instant issuedAt;

    protected StoredCertificate() {}

    StoredCertificate(UUID id, CertificateBody certificate, UUID witnessId, Instant now) {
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
        this.issuedAt = now;
    }

    CertificateBody body() {
        if (!format.equals(CertificateBody.FORMAT)) {
            throw new IllegalStateException(
                    "Certificate " + id + " has the format " + format + ", which this release cannot read");
        }
        return StoredJson.read(body, CertificateBody.class);
    }
}
