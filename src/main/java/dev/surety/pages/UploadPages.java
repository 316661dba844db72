package dev.surety.pages;

import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.export.SqlCase;
import dev.surety.issuing.CertificationService;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import jakarta.validation.Valid;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.View;

/** One dataset or policy, with the certifications in which it took part. */
@Controller
class UploadPages {
    private final DatasetStore datasets;
    private final PolicyStore policies;
    private final CertificationViewLoader lineages;
    private final PageDetailLoader details;

    UploadPages(
            DatasetStore datasets, PolicyStore policies, CertificationViewLoader lineages, PageDetailLoader details) {
        this.datasets = datasets;
        this.policies = policies;
        this.lineages = lineages;
        this.details = details;
    }

    record DatasetShown(StoredDataset dataset, PageDetail<CoverageGrid> coverage, Listing<CertificationView> history) {}

    record PolicyShown(StoredPolicy policy, @Nullable Rules rules, Listing<CertificationView> history) {
        boolean hasSql() {
            return rules != null && SqlCase.suits(rules);
        }
    }

    @GetMapping("/datasets/{id}")
    View dataset(@PathVariable String id, @RequestParam(defaultValue = "false") boolean patient, @Valid Paging paging) {
        StoredDataset dataset = datasets.get(id);
        return Html.page(
                "dataset",
                new DatasetShown(
                        dataset,
                        dataset.erasure() == null ? details.coverage(dataset, patient) : new PageDetail<>(null, ""),
                        lineages.list(new CertificationService.Filter(null, null, id, null, null), paging)));
    }

    /** The history goes by digest, as the gate does, so it covers every upload of the same table. */
    @GetMapping("/policies/{id}")
    View policy(@PathVariable String id, @Valid Paging paging) {
        StoredPolicy policy = policies.get(id);
        return Html.page(
                "policy",
                new PolicyShown(
                        policy,
                        details.rules(policy),
                        lineages.list(
                                new CertificationService.Filter(null, null, null, policy.sha256(), null), paging)));
    }
}
