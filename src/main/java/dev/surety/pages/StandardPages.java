package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Verdict;
import dev.surety.gate.Objections;
import dev.surety.issuing.CertificationService;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.standard.Standard;
import dev.surety.standard.StandardStore;
import jakarta.validation.Valid;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.View;

/** The standards, and for each its versions and what meets it. */
@Controller
class StandardPages {
    private final StandardStore standards;
    private final CertificationViewLoader lineages;
    private final Objections objections;

    StandardPages(StandardStore standards, CertificationViewLoader lineages, Objections objections) {
        this.standards = standards;
        this.lineages = lineages;
        this.objections = objections;
    }

    /** @param versions newest first */
    record Shown(List<Standard> versions, Listing<CertificationView> meeting) {}

    @GetMapping("/standards")
    View list(@Valid Paging paging) {
        return Html.page("standards", standards.list(paging));
    }

    @GetMapping("/standards/{name}")
    View show(@PathVariable String name, @Valid Paging paging) {
        List<Standard> versions = standards.versions(name, Paging.NEWEST).items();
        Listing<CertificationView> accepts =
                lineages.list(new CertificationService.Filter(null, Verdict.ACCEPT, null, null, null), paging);
        List<CertificationView> meeting = accepts.items().stream()
                .filter(each -> objections
                        .against(each.job().id(), requireNonNull(each.job().certificate()), versions.get(0))
                        .isEmpty())
                .toList();
        return Html.page("standard", new Shown(versions, new Listing<>(meeting, accepts.nextCursor())));
    }
}
