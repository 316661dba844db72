package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;

import dev.surety.dataset.DatasetStore;
import dev.surety.issuing.CertificationService;
import dev.surety.model.ModelStore;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.policy.PolicyStore;
import dev.surety.upload.TeamAllowance;
import dev.surety.upload.Upload;
import jakarta.validation.Valid;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** The lists, newest first. */
@Controller
class ListPages {
    private final CertificationViewLoader lineages;
    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;
    private final TeamAllowance teams;

    ListPages(
            CertificationViewLoader lineages,
            DatasetStore datasets,
            ModelStore models,
            PolicyStore policies,
            TeamAllowance teams) {
        this.teams = teams;
        this.lineages = lineages;
        this.datasets = datasets;
        this.models = models;
        this.policies = policies;
    }

    /** @param inputs the datasets and models to filter by */
    record Jobs(Listing<CertificationView> listing, CertificationService.Filter filter, List<Upload> inputs) {
        boolean isFiltered() {
            return filter.status() != null
                    || filter.verdict() != null
                    || !StringUtils.isAllBlank(filter.inputId(), filter.policy(), filter.name());
        }
    }

    record Tables(String title, String path, Listing<? extends Upload> listing, TeamAllowance.Usage usage) {}

    @GetMapping("/")
    View home() {
        return Html.seeOther("/certifications");
    }

    @GetMapping("/certifications")
    View certifications(@Valid CertificationService.Filter filter, @Valid Paging paging) {
        String chosen = requireNonNullElse(filter.inputId(), "");
        // The chosen one may be too old to be among the newest.
        Map<UUID, Upload> inputs = new LinkedHashMap<>();
        Stream.<Stream<? extends Upload>>of(
                        datasets.list(Paging.NEWEST).items().stream(), datasets.find(chosen).stream(),
                        models.list(Paging.NEWEST).items().stream(), models.find(chosen).stream())
                .forEach(uploads -> uploads.forEach(upload -> inputs.put(upload.id(), upload)));
        return Html.page(
                "certifications", new Jobs(lineages.list(filter, paging), filter, List.copyOf(inputs.values())));
    }

    @GetMapping("/datasets")
    View datasets(@Valid Paging paging) {
        return Html.page("uploads", new Tables("Datasets", "/datasets", datasets.list(paging), teams.usage()));
    }

    @GetMapping("/policies")
    View policies(@Valid Paging paging) {
        return Html.page("uploads", new Tables("Policies", "/policies", policies.list(paging), teams.usage()));
    }

    /** Returns the link to a list's next page, under the same filters. */
    static String older(String cursor) {
        return "?"
                + ServletUriComponentsBuilder.fromCurrentRequest()
                        .replaceQueryParam("cursor", cursor)
                        .build()
                        .getQuery();
    }
}
