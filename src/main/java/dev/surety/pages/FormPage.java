package dev.surety.pages;

import dev.surety.platform.web.ExceptionTranslator;
import dev.surety.platform.web.ProblemBody;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.View;

/** From two files to a certificate, by way of a dry run. */
@Controller
@RequestMapping("/new")
class FormPage {
    private final FormSubmitter submission;

    FormPage(FormSubmitter submission) {
        this.submission = submission;
    }

    record Shown(
            FormFields form,
            FormSubmitter.@Nullable Outcome outcome,
            @Nullable ProblemBody problem) {}

    @GetMapping
    View show() {
        return Html.page("form", new Shown(new FormFields(Map.of()), null, null));
    }

    @PostMapping
    View submit(
            @RequestParam Map<String, String> fields,
            @RequestParam Map<String, MultipartFile> files,
            HttpServletResponse response)
            throws InterruptedException {
        FormFields form = fields.containsKey("loadExample") ? FormFields.EXAMPLE : new FormFields(fields);
        FormSubmitter.Outcome outcome =
                submission.run(form, files, !form.typed().containsKey("certify"));
        ProblemBody problem = outcome.failure() == null ? null : ExceptionTranslator.describe(outcome.failure());
        if (problem != null) {
            response.setStatus(problem.status());
        }
        return outcome.job() == null
                ? Html.page("form", new Shown(form, outcome, problem))
                : Html.seeOther("/certifications/" + outcome.job());
    }
}
