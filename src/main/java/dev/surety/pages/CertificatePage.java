package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.ArmFigures;
import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.FindingBody;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.mdp.Figures;
import dev.surety.gate.Gate;
import dev.surety.gate.GateAnswer;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.export.SqlCase;
import dev.surety.internal.report.RolloutSteps;
import dev.surety.issuing.CertificationService;
import dev.surety.issuing.RevokeRequest;
import dev.surety.issuing.RiskLedger;
import dev.surety.platform.web.Listing;
import dev.surety.trial.TrialService;
import jakarta.validation.Valid;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.View;

/** One certification: its progress, and then its certificate. */
@Controller
@RequestMapping("/certifications/{id}")
class CertificatePage {

    private final CertificationService certifications;
    private final CertificationViewLoader lineages;
    private final PageDetailLoader details;
    private final RiskLedger ledger;
    private final Gate gate;
    private final TrialService trials;
    private final OtherAttempts attempts;

    CertificatePage(
            CertificationService certifications,
            CertificationViewLoader lineages,
            PageDetailLoader details,
            RiskLedger ledger,
            Gate gate,
            TrialService trials,
            OtherAttempts attempts) {
        this.gate = gate;
        this.trials = trials;
        this.attempts = attempts;
        this.certifications = certifications;
        this.lineages = lineages;
        this.details = details;
        this.ledger = ledger;
    }

    /**
     * @param riskSpent on the certificate's data by now, later requests included
     * @param liveTwins other ACCEPTs of the same two policies
     */
    record Shown(
            CertificationView lineage,
            CertificateBody certificate,
            PageDetail<PolicyChanges> changes,
            double riskSpent,
            List<UUID> liveTwins,
            List<UUID> revokedTwins,
            @Nullable Rules newRules,
            @Nullable Rules oldRules,
            Context context) {
        IntervalChart outcomes() {
            return IntervalChart.ofOutcomes(lineage.results());
        }

        /** Returns a sentence on an arm as a spreadsheet shows it, to follow its estimate. */
        String inTheFile(@Nullable ArmFigures arm) {
            return arm == null
                    ? ""
                    : ". In the file it is %s, over %s"
                            .formatted(
                                    Figures.brief(arm.mean()),
                                    PageText.count(arm.count(), lineage.isPerDecision() ? "decision" : "episode"));
        }

        private double margin() {
            return requireNonNullElse(
                    certificate.margin(),
                    requireNonNullElse(lineage.job().request().margin(), 0.0));
        }
        /** Returns whether this is a REJECT that more data could turn, of a question that a trial can ask. */
        boolean offersTrial() {
            CertificationRequest request = lineage.job().request();
            return certificate.verdict() == Verdict.REJECT
                    && lineage.isFromLog()
                    && !lineage.keepsBaseline()
                    && !lineage.isShadowed()
                    && certificate.cappedRules().isEmpty()
                    && certificate.advisedRollout().isEmpty()
                    && certificate.findings().isEmpty()
                    && certificate.improvement().estimate() > margin()
                    && certificate.guardrails().stream()
                            .noneMatch(each -> each.looksHarmed() || (each.metric() != null && each.range() == null))
                    && request.rewardRange() != null
                    && request.baselineReturn() == null;
        }

        @Nullable
        Rules cappedRules() {
            return CappedRulesPage.rulesOf(certificate).orElse(null);
        }

        @Nullable
        RolloutSteps rolloutSteps() {
            return certificate
                    .advisedRollout()
                    .map(advised -> new RolloutSteps(lineage.job().id(), advised.share(), advised.gain()))
                    .orElse(null);
        }

        ShownPremises premises() {
            return ShownPremises.of(
                    certificate.assumptions(),
                    oldRules != null && oldRules.soleAction().isPresent());
        }

        boolean hasSql() {
            return newRules != null && SqlCase.suits(newRules);
        }

        /** Says what the figures measure, in a word or two. */
        String measure() {
            return certificate.per() != null ? "ratio" : lineage.isPerDecision() ? "average" : "return";
        }

        BoundChart chart() {
            return BoundChart.of(certificate.improvement(), margin());
        }

        /** Returns the reason, without the finding that follows it on the page. */
        String headline() {
            return certificate().findings().stream()
                    .map(finding -> finding.toFinding().asWarning())
                    .reduce(certificate().scopedReason(), (reason, shown) -> reason.replace(" " + shown, ""));
        }

        boolean isWaived(FindingBody finding) {
            List<FindingCode> waive = lineage.job().request().waive();
            return waive != null && waive.contains(finding.code());
        }

        /** Returns the certificate's warnings without those of the uploads, which the page shows under their own titles. */
        List<String> ownWarnings() {
            List<String> ofUploads = Stream.of(lineage.data(), lineage.baseline(), lineage.candidate())
                    .flatMap(upload -> upload.reading().warnings().stream())
                    .toList();
            return certificate().warnings().stream()
                    .filter(warning -> ofUploads.stream().noneMatch(warning::endsWith))
                    .toList();
        }

        List<String> withoutFindings(List<String> warnings) {
            List<String> shown = certificate().findings().stream()
                    .map(finding -> finding.toFinding().asWarning())
                    .toList();
            return warnings.stream().filter(warning -> !shown.contains(warning)).toList();
        }
    }

    /**
     * @param gate what the gate would say now of the two policies
     * @param attempts the newest other certifications of the same question
     * @param trials the ids of those that were started from this REJECT
     */
    record Context(GateAnswer gate, Listing<CertificationView> attempts, List<UUID> trials) {}

    @GetMapping
    View show(@PathVariable String id, @RequestParam(defaultValue = "false") boolean patient) {
        CertificationView lineage = lineages.get(id);
        CertificateBody certificate = lineage.job().certificate();
        return certificate == null
                ? Html.page("job", lineage)
                : Html.page(
                        "certificate",
                        new Shown(
                                lineage,
                                certificate,
                                details.changes(lineage, patient),
                                ledger.spentOn(certificate.inputSha256()),
                                certifications.otherAccepts(id, false),
                                certifications.otherAccepts(id, true),
                                details.rules(requireNonNull(lineage.candidate())),
                                details.rules(lineage.baseline()),
                                new Context(
                                        gate.answerOn(certificate),
                                        new Listing<>(attempts.of(lineage), null),
                                        trials.startedFrom(
                                                UUID.fromString(lineage.job().id())))));
    }

    @PostMapping("/revoke")
    View revoke(@PathVariable String id, @Valid RevokeRequest request) {
        return Html.seeOther(
                "/certifications/" + certifications.revoke(id, request).id());
    }

    @PostMapping("/cancel")
    View cancel(@PathVariable String id) {
        return Html.seeOther("/certifications/" + certifications.cancel(id).id());
    }
}
