package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.DatasetStore;
import dev.surety.engine.Verdict;
import dev.surety.gate.Gate;
import dev.surety.issuing.Certification;
import dev.surety.issuing.CertificationService;
import dev.surety.model.ModelStore;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.policy.PolicyStore;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Looks up what certifications name. A foreign key keeps each of those from being deleted. */
@Component
class CertificationViewLoader {
    private final CertificationService certifications;
    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;
    private final Gate gate;

    CertificationViewLoader(
            CertificationService certifications,
            DatasetStore datasets,
            ModelStore models,
            PolicyStore policies,
            Gate gate) {
        this.gate = gate;
        this.certifications = certifications;
        this.datasets = datasets;
        this.models = models;
        this.policies = policies;
    }

    CertificationView get(String id) {
        return of(certifications.get(id), null);
    }

    Listing<CertificationView> list(CertificationService.Filter filter, Paging paging) {
        return certifications.listInBrief(filter, paging).map(job -> of(job, null));
    }

    /** Returns the ACCEPTs, each held to this standard and not to its own. */
    Listing<CertificationView> acceptsUnder(String standard, Paging paging) {
        return certifications
                .listInBrief(new CertificationService.Filter(null, Verdict.ACCEPT, null, null, null), paging)
                .map(job -> of(job, standard));
    }

    private CertificationView of(Certification job, @Nullable String standard) {
        CertificateBody certificate = job.certificate();
        CertificationRequest request = job.request();
        String candidate = certificate == null ? request.candidatePolicyId() : certificate.candidatePolicyId();
        return new CertificationView(
                certifications.asCounted(job),
                request.datasetId() == null
                        ? models.get(requireNonNull(request.modelId()))
                        : datasets.get(request.datasetId()),
                policies.get(request.baselinePolicyId()),
                candidate == null ? null : policies.get(candidate),
                certificate == null || !certificate.verdict().accepts()
                        ? null
                        : gate.objectionTo(job.id(), certificate, standard != null ? standard : certificate.standard())
                                .orElse(null));
    }
}
