package dev.surety.pages;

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

    record Shown(FormFields form, FormSubmitter.@Nullable Outcome outcome) {}

    @GetMapping
    View show() {
        return Html.page("form", new Shown(new FormFields(Map.of()), null));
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
        if (outcome.problem() != null) {
            response.setStatus(outcome.problem().status());
        }
        return outcome.job() == null
                ? Html.page("form", new Shown(form, outcome))
                : Html.seeOther("/certifications/" + outcome.job());
    }
}
