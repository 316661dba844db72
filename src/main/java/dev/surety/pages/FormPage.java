package dev.surety.pages;

import dev.surety.comparison.ComparisonService;
import dev.surety.platform.web.ExceptionTranslator;
import dev.surety.platform.web.Paging;
import dev.surety.platform.web.ProblemBody;
import dev.surety.standard.Standard;
import dev.surety.standard.StandardStore;
import dev.surety.upload.Upload;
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

/** The form, which goes from a file to a certificate by way of a dry run. */
@Controller
@RequestMapping("/new")
class FormPage {
    private final FormSubmitter submission;

    private final StandardStore standards;
    private final FormRefill refill;
    private final CertificationViewLoader views;
    private final ComparisonService comparisons;

    FormPage(
            FormSubmitter submission,
            StandardStore standards,
            FormRefill refill,
            CertificationViewLoader views,
            ComparisonService comparisons) {
        this.refill = refill;
        this.views = views;
        this.comparisons = comparisons;
        this.standards = standards;
        this.submission = submission;
    }

    record Shown(
            FormFields form,
            FormSubmitter.@Nullable Outcome outcome,
            @Nullable ProblemBody problem,
            List<String> standards) {
        LogView file() {
            return outcome == null ? LogView.NONE : outcome.file();
        }

        @Nullable
        Upload log() {
            return outcome == null ? null : outcome.read().get("log");
        }

        Map<String, String> mends() {
            return file().mends(form, log(), problem == null ? List.of() : problem.errors());
        }

        /** Returns whether the files and the question were checked, and not only the log read to fill the lists. */
        boolean isChecked() {
            return outcome != null && !form.typed().containsKey("look");
        }

        /** Returns what is wrong with the log, where that is all that was read. */
        List<String> faultsOfLog() {
            return problem == null || isChecked() || isChoosing() ? List.of() : FormWording.sentences(problem.errors());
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

    /** With the id of a certification or a comparison, the form starts from its question. */
    @GetMapping
    View show(@RequestParam(defaultValue = "") String certification, @RequestParam(defaultValue = "") String comparison)
            throws InterruptedException {
        if (certification.isEmpty() && comparison.isEmpty()) {
            return Html.page(
                    "form", new Shown(new FormFields(Map.of("kind", "test"), null), null, null, standardNames()));
        }
        boolean compares = certification.isEmpty();
        Map<String, String> fields = refill.fieldsOf(
                views.get(
                        compares
                                ? comparisons
                                        .get(comparison)
                                        .candidates()
                                        .get(0)
                                        .certificationId()
                                : certification),
                compares);
        fields.put("look", "true");
        FormFields form = withStandard(fields);
        return Html.page(
                "form",
                new Shown(form, submission.run(form, Map.of(), FormSubmitter.Depth.LOOK), null, standardNames()));
    }

    private FormFields withStandard(Map<String, String> fields) {
        return new FormFields(
                fields, standards.find(fields.getOrDefault("standard", "")).orElse(null));
    }

    @PostMapping
    View submit(
            @RequestParam Map<String, String> fields,
            @RequestParam Map<String, MultipartFile> files,
            HttpServletResponse response)
            throws InterruptedException {
        FormFields form = fields.containsKey("loadExample") ? FormFields.EXAMPLE : withStandard(fields);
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
