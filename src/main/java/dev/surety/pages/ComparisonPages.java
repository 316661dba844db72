package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.MetricResult;
import dev.surety.comparison.Comparison;
import dev.surety.comparison.ComparisonService;
import dev.surety.gate.Objection;
import dev.surety.issuing.RiskLedger;
import dev.surety.platform.web.NameFilter;
import dev.surety.platform.web.Paging;
import jakarta.validation.Valid;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.View;

/** The comparisons, and each one's scorecard. */
@Controller
@RequestMapping("/comparisons")
class ComparisonPages {
    private final ComparisonService comparisons;
    private final CertificationViewLoader views;

    private final RiskLedger ledger;

    ComparisonPages(ComparisonService comparisons, CertificationViewLoader views, RiskLedger ledger) {
        this.ledger = ledger;
        this.comparisons = comparisons;
        this.views = views;
    }

    record Arm(String name, CertificationView view) {
        boolean mayShip() {
            return view.standing() == DisplayStatus.ACCEPT;
        }

        /** Returns why it may ship, or why not. */
        String why() {
            CertificateBody certificate = view.job().certificate();
            Objection objection = view.objection();
            if (certificate == null) {
                return requireNonNullElse(view.job().failure(), "It has no certificate.");
            }
            return objection == null
                    ? certificate.scopedReason()
                    : "The gate does not count this ACCEPT now. It " + objection.clause() + ".";
        }
    }

    /** @param riskSpent on its log by now, later requests included */
    record Shown(Comparison comparison, List<Arm> arms, double riskSpent) {

        CertificationView first() {
            return arms.get(0).view();
        }

        String title() {
            return first().title();
        }

        String tone() {
            return !comparison.status().isFinal() ? "idle" : arms.stream().anyMatch(Arm::mayShip) ? "good" : "bad";
        }

        String headline() {
            List<String> shipping = arms.stream()
                    .filter(Arm::mayShip)
                    .map(arm -> PageText.shortened(arm.name(), 40))
                    .toList();
            if (!comparison.status().isFinal()) {
                return PageText.name(comparison.status());
            }
            return shipping.isEmpty() ? "Keep the baseline" : "May ship: " + String.join(", ", shipping);
        }

        /** Returns a chart for each outcome, with a row for each candidate that has a certificate. */
        List<IntervalChart> charts() {
            List<Arm> done = arms.stream()
                    .filter(arm -> arm.view().job().certificate() != null)
                    .toList();
            List<List<MetricResult>> results =
                    done.stream().map(arm -> arm.view().results()).toList();
            return IntStream.range(0, done.isEmpty() ? 0 : results.get(0).size())
                    .mapToObj(place -> IntervalChart.ofCandidates(
                            done.stream().map(Arm::name).toList(),
                            results.stream().map(own -> own.get(place)).toList()))
                    .toList();
        }

        /** Returns the warnings of all the certificates, each once. */
        List<String> warnings() {
            return arms.stream()
                    .flatMap(arm -> Stream.ofNullable(arm.view().job().certificate()))
                    .flatMap(certificate -> certificate.warnings().stream())
                    .distinct()
                    .toList();
        }
    }

    @GetMapping
    View list(@Valid NameFilter filter, @Valid Paging paging) {
        return Html.page(
                "comparisons", new Named<>(comparisons.list(filter, paging).map(this::shown), filter));
    }

    @GetMapping("/{id}")
    View show(@PathVariable String id) {
        return Html.page("comparison", shown(comparisons.get(id)));
    }

    @PostMapping("/{id}/cancel")
    View cancel(@PathVariable String id) {
        return Html.seeOther("/comparisons/" + comparisons.cancel(id).id());
    }

    private Shown shown(Comparison comparison) {
        List<Arm> arms = comparison.candidates().stream().map(this::armOf).toList();
        return new Shown(
                comparison, arms, ledger.spentOn(arms.get(0).view().data().sha256()));
    }

    private Arm armOf(Comparison.Candidate candidate) {
        return new Arm(candidate.name(), views.get(candidate.certificationId()));
    }
}
