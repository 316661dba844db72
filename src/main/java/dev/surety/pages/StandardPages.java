package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;

import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.standard.Standard;
import dev.surety.standard.StandardStore;
import jakarta.validation.Valid;
import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.View;

/** The standards, and for each its versions and what meets it. */
@Controller
class StandardPages {
    /** The search for ACCEPTs that meet a standard stops after so many pages of them, and the next page goes on from there. */
    private static final int MOST_PAGES = 20;

    private final StandardStore standards;
    private final CertificationViewLoader lineages;

    StandardPages(StandardStore standards, CertificationViewLoader lineages) {
        this.standards = standards;
        this.lineages = lineages;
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
        List<CertificationView> meeting = new ArrayList<>();
        String cursor = paging.cursor();
        int pages = 0;
        do {
            Listing<CertificationView> accepts = lineages.acceptsUnder(name, new Paging(cursor, paging.limit()));
            accepts.items().stream().filter(each -> each.objection() == null).forEach(meeting::add);
            cursor = accepts.nextCursor();
        } while (cursor != null
                && meeting.size() < requireNonNullElse(paging.limit(), Paging.USUAL_LIMIT)
                && ++pages < MOST_PAGES);
        return Html.page("standard", new Shown(versions, new Listing<>(meeting, cursor)));
    }
}
