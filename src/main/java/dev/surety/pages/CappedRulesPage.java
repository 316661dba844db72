package dev.surety.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.engine.method.Method;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.issuing.CertificationSubmitter;
import dev.surety.platform.error.NotFoundException;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.upload.FileOptions;
import java.io.ByteArrayInputStream;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.Uncheck;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.View;

/** The next step from a REJECT whose advice caps the candidate's rules. */
@Controller
@RequestMapping("/certifications/{id}/capped")
class CappedRulesPage {
    private final CertificationViewLoader lineages;
    private final PolicyStore policies;
    private final CertificationSubmitter submitter;

    CappedRulesPage(CertificationViewLoader lineages, PolicyStore policies, CertificationSubmitter submitter) {
        this.lineages = lineages;
        this.policies = policies;
        this.submitter = submitter;
    }

    /** Returns the rules that a certificate's advice gives, if it does. */
    static Optional<Rules> rulesOf(CertificateBody certificate) {
        return certificate.cappedRules().map(file ->
                (Rules) Uncheck.get(() -> PolicyDefinition.loadAny(new ByteArrayInputStream(file.getBytes(UTF_8)))));
    }

    /** Returns the file for a link that holds it, since nothing is stored of rules that are only advised. */
    static String base64Of(CertificateBody certificate) {
        return Base64.getEncoder()
                .encodeToString(certificate.cappedRules().orElseThrow().getBytes(UTF_8));
    }

    /** Asks the same question of the capped rules, as an ordinary request. They have seen whatever the rules that they cap have. */
    @PostMapping
    View certify(@PathVariable String id) {
        CertificationView lineage = lineages.get(id);
        Rules rules = Optional.ofNullable(lineage.job().certificate())
                .flatMap(CappedRulesPage::rulesOf)
                .orElseThrow(() -> new NotFoundException("This certification advises no capped rules."));
        StoredPolicy capped = policies.store(
                FileOptions.nameFrom(
                        "capped " + requireNonNull(lineage.candidate()).name()),
                rules);
        CertificationRequest asked = lineage.job().request().without("candidatePolicyIds");
        boolean sawData = asked.candidatePolicyId() == null || !Boolean.FALSE.equals(asked.candidateSawData());
        return Html.seeOther("/certifications/"
                + submitter.submit(asked.with(Map.of(
                        "candidatePolicyId",
                        capped.id().toString(),
                        "method",
                        Method.AUTO,
                        "candidateSawData",
                        sawData))));
    }
}
