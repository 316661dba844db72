package dev.surety.issuing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Claim;
import dev.surety.evidence.SigningKeyStore;
import dev.surety.internal.archive.DsseEnvelope;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.kernel.EvidenceVersion;
import dev.surety.job.JobRepository;
import dev.surety.platform.RequestMemory;
import dev.surety.platform.database.BlobStore;
import java.util.UUID;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Signs certificates. */
@Component
class CertificateSigner {

    private final JobRepository jobs;
    private final CertificateRepository certificates;
    private final SigningKeyStore keys;
    private final InputFinder finder;

    private final BlobStore blobs;
    private final RequestMemory memory;

    CertificateSigner(
            JobRepository jobs,
            CertificateRepository certificates,
            SigningKeyStore keys,
            InputFinder finder,
            BlobStore blobs,
            RequestMemory memory) {
        this.memory = memory;
        this.jobs = jobs;
        this.certificates = certificates;
        this.keys = keys;
        this.finder = finder;

        this.blobs = blobs;
    }

    void sign(StoredCertificate certificate, CertificationInputs inputs) {
        Claim.Context context = new Claim.Context(
                certificate.id.toString(),
                certificate.issuedAt,
                // A name is for people, and no part of the claim.
                inputs.request().without("name"),
                inputs.data().rows(),
                blobs.describe(certificate.witnessId).sha256(),
                certificate.planId == null
                        ? null
                        : blobs.describe(certificate.planId).sha256(),
                certificate.guardrailsId == null
                        ? null
                        : blobs.describe(certificate.guardrailsId).sha256(),
                certificate.trial(),
                certificate.version().isAtLeast(EvidenceVersion.STRICT) ? certificate.evidenceVersion : null);
        certificate.attestation = StoredJson.write(keys.sign(new Claim(certificate.body(), context).toStatement()))
                .getBytes(UTF_8);
    }

    /**
     * Returns a certificate's signed envelope. A certificate from before there were signatures is signed when it is
     * first asked for.
     */
    @Transactional
    DsseEnvelope attestation(UUID id) {
        StoredCertificate certificate = certificates.findForUpdate(id).orElseThrow();
        if (certificate.attestation == null) {
            sign(
                    certificate,
                    finder.find(memory.read(jobs.findById(id).orElseThrow().request(), CertificationRequest.class)));
        }
        return memory.read(new String(requireNonNull(certificate.attestation), UTF_8), DsseEnvelope.class);
    }
}
