package dev.surety.issuing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificateBody;
import dev.surety.engine.Certificate;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.witness.Witness;
import dev.surety.internal.archive.GuardrailsFormat;
import dev.surety.internal.archive.PlanFormat;
import dev.surety.internal.archive.WitnessFormat;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.report.CertificationResult;
import dev.surety.job.JobRepository;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.platform.database.BlobStore;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Stores a result: its certificate, policy, witness, plan and risk, all or none. */
@Component
public class CertificateIssuer {

    private final JobRepository jobs;
    private final CertificateRepository certificates;
    private final PolicyStore policies;
    private final ModelStore models;
    private final BlobStore blobs;
    private final RiskLedger ledger;
    private final Clock clock;
    private final CertificateSigner signer;
    private final AuditTrail audit;
    private final EvidenceVersions versions;
    private final PolicyNames names;

    CertificateIssuer(
            JobRepository jobs,
            CertificateRepository certificates,
            PolicyStore policies,
            ModelStore models,
            BlobStore blobs,
            RiskLedger ledger,
            Clock clock,
            CertificateSigner signer,
            AuditTrail audit,
            EvidenceVersions versions,
            PolicyNames names) {
        this.names = names;
        this.versions = versions;
        this.signer = signer;
        this.audit = audit;
        this.jobs = jobs;
        this.certificates = certificates;
        this.policies = policies;
        this.models = models;
        this.blobs = blobs;
        this.ledger = ledger;
        this.clock = clock;
    }

    /** Returns false if the job has already ended. */
    @Transactional
    public boolean issue(UUID id, CertificationInputs inputs, CertificationResult joint) {
        Certificate result = joint.certificate();
        CertificationResult.Made made = joint.made();
        // This locks the job's row, so a second worker or a cancellation waits, and then finds the job ended.
        if (jobs.succeed(id, clock.instant()) == 0) {
            return false;
        }
        Candidate.Shadowed shadow = result.candidate().shadow();
        StoredPolicy candidate = inputs.candidate();
        if (result.candidate().isSameAs(joint.problem().baseline())) {
            candidate = requireNonNullElse(candidate, inputs.baseline());
        } else if (candidate == null) {
            candidate = policies.store(
                    "candidate for " + inputs.data().name(),
                    made != null
                            ? made.policy()
                            : new PolicyTable(
                                    shadow == null
                                            ? result.candidate().policy()
                                            : shadow.policy().asTable()));
        }
        StoredModel shadowModel = shadow == null
                ? null
                : models.store(
                        "shadow of " + inputs.data().name(), shadow.policy().shadow());
        Witness witness = result.loss().witness();
        BlobStore.Stored vectors = blobs.write(WitnessFormat.NAME, out -> WitnessFormat.write(witness, out));
        BlobStore.Stored plan =
                blobs.write(PlanFormat.NAME, out -> PlanFormat.write(requireNonNull(witness.plan()), out));
        double riskSpent = ledger.charge(
                inputs.inputSha256(),
                inputs.family().isComparison() ? List.of(inputs.comparisonCharge()) : result.charges());
        CertificateBody body =
                new CertificateBodyBuilder(joint, inputs, candidate, shadowModel, riskSpent, names).build();
        StoredCertificate certificate = new StoredCertificate(id, body, vectors.id(), plan.id(), clock.instant());
        if (!joint.witnesses().isEmpty()) {
            certificate.guardrailsId = blobs.write(
                            GuardrailsFormat.NAME, out -> GuardrailsFormat.write(joint.witnesses(), out))
                    .id();
        }
        certificate.trial = inputs.trial() == null ? null : StoredJson.write(inputs.trial());
        certificate.evidenceVersion = versions.oldestFor(inputs, joint).number();
        signer.sign(certificate, inputs);
        certificates.saveAndFlush(certificate);
        audit.record("CERTIFIED", id);
        return true;
    }
}
