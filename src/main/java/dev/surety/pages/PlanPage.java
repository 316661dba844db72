package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Interval;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Refusal;
import dev.surety.forecast.Forecast;
import dev.surety.forecast.ForecastRequest;
import dev.surety.forecast.Forecaster;
import dev.surety.platform.error.RequestException;
import dev.surety.platform.web.ExceptionTranslator;
import dev.surety.platform.web.ProblemBody;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.validation.BindException;
import org.springframework.validation.Validator;
import org.springframework.validation.beanvalidation.SpringValidatorAdapter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.View;

/** Forecasts a rollout's size. It stores nothing, so its form is sent by GET and an answer can be linked to. */
@Controller
class PlanPage {
    private final Forecaster forecaster;
    private final Validator validator;

    PlanPage(Forecaster forecaster, jakarta.validation.Validator validator) {
        this.forecaster = forecaster;
        this.validator = new SpringValidatorAdapter(validator);
    }

    /** Both are absent until a gain has been typed. */
    record Shown(
            FormFields form,
            @Nullable Forecast forecast,
            @Nullable ProblemBody problem) {
        boolean isFromLog() {
            return !form.get("datasetId").isEmpty();
        }

        List<String> faults() {
            return problem == null ? List.of() : FormWording.sentences(problem.errors());
        }
    }

    @GetMapping("/plan")
    View show(@RequestParam Map<String, String> fields, HttpServletResponse response) {
        return Html.page("plan", answer(fields, response));
    }

    Shown answer(Map<String, String> fields, HttpServletResponse response) {
        FormFields form = new FormFields(fields, null);
        if (!fields.containsKey("gain") && !fields.containsKey("relativeGain")) {
            return new Shown(form, null, null);
        }
        try {
            return new Shown(
                    form, forecaster.forecast(form.read(ForecastRequest.class, "", Map.of(), validator)), null);
        } catch (BindException | Refusal | RequestException e) {
            ProblemBody problem = ExceptionTranslator.describe(e);
            response.setStatus(problem.status());
            return new Shown(form, null, problem);
        }
    }

    /** Returns the form's fields for the question that a certification or a trial asks. */
    static Map<String, String> fieldsOf(CertificationRequest request, Interval rewards, @Nullable Double margin) {
        Map<String, String> fields = new TreeMap<>();
        BiConsumer<String, @Nullable Number> give = (name, value) ->
                fields.compute(name, (key, none) -> value == null ? null : Figures.full(value.doubleValue()));
        give.accept("rewardRange.min", rewards.min());
        give.accept("rewardRange.max", rewards.max());
        give.accept("horizon", request.horizon());
        give.accept("discount", request.discount());
        give.accept("confidence", request.confidence());
        give.accept("margin", margin);
        give.accept("rolloutShare", request.rolloutShare());
        return fields;
    }

    /** Returns the address of the forecast behind a certificate's advice. */
    static String linkFor(CertificationRequest request, CertificateBody certificate) {
        Map<String, String> fields = fieldsOf(
                request,
                certificate.rewardRange(),
                certificate.margin() != null ? certificate.margin() : request.margin());
        fields.put("datasetId", requireNonNull(request.datasetId()));
        fields.put("baselinePolicyId", request.baselinePolicyId());
        fields.put("candidatePolicyId", certificate.candidatePolicyId());
        fields.put(
                "gain", Figures.full(certificate.advisedRollout().orElseThrow().gain()));
        return fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), StandardCharsets.UTF_8))
                .collect(Collectors.joining("&", "/plan?", ""));
    }
}
