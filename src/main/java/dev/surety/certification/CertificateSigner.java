package dev.surety.certification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.platform.BlobStore;
import dev.surety.platform.StoredJson;
import dev.surety.policy.PolicyStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.UUID;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.IOUtils;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Signs certificates, and packs their evidence. */
@Component
class CertificateSigner {

    private final JobRepository jobs;
    private final CertificateRepository certificates;
    private final SigningKeyStore keys;
    private final ProblemLoader loader;
    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;
    private final BlobStore blobs;

    CertificateSigner(
            JobRepository jobs,
            CertificateRepository certificates,
            SigningKeyStore keys,
            ProblemLoader loader,
            DatasetStore datasets,
            ModelStore models,
            PolicyStore policies,
            BlobStore blobs) {
        this.jobs = jobs;
        this.certificates = certificates;
        this.keys = keys;
        this.loader = loader;
        this.datasets = datasets;
        this.models = models;
        this.policies = policies;
        this.blobs = blobs;
    }

    void sign(StoredCertificate certificate, CertificationInputs inputs) {
        Claim.Context context = new Claim.Context(
                certificate.id.toString(),
                certificate.issuedAt,
                inputs.request(),
                inputs.data().rows(),
                blobs.describe(certificate.witnessId).sha256());
        certificate.attestation = StoredJson.write(keys.sign(new Claim(certificate.body(), context).toStatement()))
                .getBytes(UTF_8);
    }

    /** A certificate from before there were signatures is signed when it is first asked for. */
    @Transactional
    DsseEnvelope attestation(UUID id) {
        StoredCertificate certificate = certificates.findForUpdate(id).orElseThrow();
        if (certificate.attestation == null) {
            sign(certificate, inputs(id));
        }
        return StoredJson.read(new String(requireNonNull(certificate.attestation), UTF_8), DsseEnvelope.class);
    }

    void writeEvidence(UUID id, DsseEnvelope attestation, OutputStream out) throws IOException {
        StoredCertificate certificate = certificates.findById(id).orElseThrow();
        CertificationInputs inputs = inputs(id);
        ZipOutputStream zip = new ZipOutputStream(out);
        zip.setLevel(Deflater.BEST_SPEED);
        put(zip, EvidenceFormat.FORMAT_ENTRY, IOUtils.toInputStream(EvidenceFormat.FORMAT, UTF_8));
        put(zip, EvidenceFormat.ATTESTATION, IOUtils.toInputStream(StoredJson.write(attestation), UTF_8));
        put(
                zip,
                EvidenceFormat.INPUT,
                inputs.data() instanceof StoredDataset dataset
                        ? datasets.content(dataset)
                        : models.content((StoredModel) inputs.data()));
        put(zip, EvidenceFormat.BASELINE, policies.content(inputs.baseline()));
        put(zip, EvidenceFormat.CANDIDATE, policies.content(policies.get(certificate.candidateId.toString())));
        put(zip, EvidenceFormat.WITNESS, blobs.read(certificate.witnessId, WitnessFormat.NAME));
        if (certificate.shadowModelId != null) {
            put(zip, EvidenceFormat.SHADOW, models.content(models.get(certificate.shadowModelId.toString())));
        }
        zip.finish();
    }

    private CertificationInputs inputs(UUID id) {
        return loader.find(jobs.findById(id).orElseThrow().request());
    }

    private static void put(ZipOutputStream zip, String name, InputStream content) throws IOException {
        try (content) {
            zip.putNextEntry(new ZipEntry(name));
            content.transferTo(zip);
        }
    }
}
