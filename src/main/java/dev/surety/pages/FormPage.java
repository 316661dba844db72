package dev.surety.pages;

import dev.surety.platform.web.ExceptionTranslator;
import dev.surety.platform.web.Paging;
import dev.surety.platform.web.ProblemBody;
import dev.surety.standard.Standard;
import dev.surety.standard.StandardStore;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.View;

/** From a file to a certificate, by way of a dry run. */
@Controller
@RequestMapping("/new")
class FormPage {
    private final FormSubmitter submission;

    private final StandardStore standards;

    FormPage(FormSubmitter submission, StandardStore standards) {
        this.standards = standards;
        this.submission = submission;
    }

    record Shown(
            FormFields form,
            FormSubmitter.@Nullable Outcome outcome,
            @Nullable ProblemBody problem,
            List<String> standards) {
        FormSubmitter.FileView file() {
            return outcome == null ? FormSubmitter.FileView.NONE : outcome.file();
        }

        /** While the columns are being chosen, it is no fault that the action or the reward is still to come. */
        boolean isChoosing() {
            Map<String, String> chosen = form.logFields();
            return form.typed().containsKey("look")
                    && !file().columns().isEmpty()
                    && (problem == null
                            || Stream.of("action", "reward")
                                    .anyMatch(role -> chosen.containsKey(role)
                                            ? "".equals(chosen.get(role))
                                            : file().columns().stream()
                                                    .noneMatch(column ->
                                                            column.recognised().equals(role))));
        }
    }

    @GetMapping
    View show() {
        return Html.page("form", new Shown(new FormFields(Map.of(), null), null, null, standardNames()));
    }

    @PostMapping
    View submit(
            @RequestParam Map<String, String> fields,
            @RequestParam Map<String, MultipartFile> files,
            HttpServletResponse response)
            throws InterruptedException {
        FormFields form = fields.containsKey("loadExample")
                ? FormFields.EXAMPLE
                : new FormFields(
                        fields,
                        standards.find(fields.getOrDefault("standard", "")).orElse(null));
        FormSubmitter.Outcome outcome = submission.run(
                form,
                files,
                form.typed().containsKey("certify")
                        ? FormSubmitter.Depth.CERTIFY
                        : form.typed().containsKey("look") ? FormSubmitter.Depth.LOOK : FormSubmitter.Depth.CHECK);
        ProblemBody problem = outcome.failure() == null ? null : ExceptionTranslator.describe(outcome.failure());
        Shown shown = new Shown(form, outcome, problem, standardNames());
        if (problem != null && !shown.isChoosing()) {
            response.setStatus(problem.status());
        }
        return outcome.page() == null ? Html.page("form", shown) : Html.seeOther(outcome.page());
    }

    private List<String> standardNames() {
        return standards.list(Paging.NEWEST).items().stream()
                .map(Standard::name)
                .sorted()
                .toList();
    }
}
