package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import dev.surety.dataset.StoredDataset;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.json.StoredJson;
import dev.surety.platform.error.ConflictException;
import dev.surety.policy.StoredPolicy;
import dev.surety.table.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Fills the form with a certification's question, on its stored log and policies, so that it can be changed and asked again. */
@Component
class FormRefill {
    /** The request's fields that the form has no control for. They travel in hidden ones, and the dry run names them. */
    static final List<String> KEPT = List.of(
            "uncertainty.set",
            "uncertainty.support",
            "uncertainty.error",
            "rewards",
            "minVisits",
            "budget",
            "tolerance",
            "baselineReturn");

    private static final List<String> SHOWN = List.of(
            "name",
            "standard",
            "horizon",
            "discount",
            "eachDecision",
            "rolloutShare",
            "rewardRange.min",
            "rewardRange.max",
            "returnRange.min",
            "returnRange.max",
            "confidence",
            "margin",
            "relativeMargin",
            "minPropensity",
            "method",
            "maxRules",
            "check",
            "candidateSawData",
            "loggerAdapted",
            "per.metric",
            "per.range.min",
            "per.range.max");

    private final PageDetailLoader details;

    FormRefill(PageDetailLoader details) {
        this.details = details;
    }

    /** Returns whether the form can hold the whole of a certification's question. */
    static boolean suits(CertificationView view) {
        CertificationRequest request = view.job().request();
        return view.isFromLog()
                && view.job().dataErasedAt() == null
                && request.period() == null
                && request.availableActions() == null
                && request.guardrailsOrNone().stream()
                        .allMatch(guardrail -> guardrail.per() == null && guardrail.returnRange() == null);
    }

    /** @param compares whether the question is that of the whole comparison to which the certification belongs */
    Map<String, String> fieldsOf(CertificationView view, boolean compares) {
        if (!suits(view) || !(view.data() instanceof StoredDataset log)) {
            throw new ConflictException(
                    "The form cannot hold this certification's question. Ask it again through the API or the command line.");
        }
        CertificationRequest request = view.job().request();
        Map<String, String> fields = new HashMap<>(changedFromDefaults(request));
        fields.put("dataset", request.datasetId());
        fields.put("kind", log.isRollout() ? "rollout" : log.oneStep() ? "test" : "repeated");
        fields.put(
                "split",
                Boolean.TRUE.equals(request.evenSplit())
                        ? "even"
                        : Boolean.TRUE.equals(request.loggedByBaseline())
                                ? "baseline"
                                : log.keeps("propensity") ? "column" : "unknown");
        fields.put(PolicyChoices.fieldOf("baseline"), choiceOf(view.baseline()));
        fields.put(
                PolicyChoices.fieldOf("candidate"),
                compares
                        ? PolicyChoices.COMPARE
                        : request.candidatePolicyId() == null
                                ? PolicyChoices.PROPOSE
                                : choiceOf(requireNonNull(view.candidate())));
        fields.put(
                PolicyChoices.fieldOf("logger"),
                request.loggingPolicyId() == null ? "" : PolicyChoices.STORED + request.loggingPolicyId());
        fields.put(
                "waive",
                requireNonNullElse(request.waive(), List.of()).stream()
                        .map(String::valueOf)
                        .collect(joining(", ")));
        fields.put(
                "starts",
                requireNonNullElse(request.initialDistribution(), Map.<String, @Nullable Double>of())
                        .entrySet()
                        .stream()
                        .map(start -> start.getKey() + " = " + start.getValue())
                        .collect(joining("\n")));
        List<Guardrail> guardrails = request.guardrailsOrNone();
        IntStream.range(0, guardrails.size())
                .forEach(place -> fields.putAll(FormGuardrails.fieldsOf(guardrails.get(place), place)));
        log.parameters().forEach((parameter, value) -> addReading(fields, parameter, value));
        return fields;
    }

    /** A column goes back into the lists, where it can be changed once a file is chosen. The order of a compound label's parts would be lost there. */
    private static void addReading(Map<String, String> fields, String parameter, String value) {
        boolean isList = parameter.matches("features|metrics|scores");
        if (ColumnRoles.meaningOf(parameter).isEmpty()
                || parameter.equals("count")
                || (!isList && value.contains(","))
                || value.matches(".*[.\\[].*")) {
            fields.put(FormFields.LOG + parameter, value);
            return;
        }
        for (String header : value.split(",", -1)) {
            fields.put(
                    ColumnRoles.FIELD + fields.size(),
                    header.isEmpty() ? "unused:" + parameter : parameter + ":" + header);
        }
    }

    private String choiceOf(StoredPolicy policy) {
        return Optional.ofNullable(details.rules(policy))
                .flatMap(Rules::soleAction)
                .map(action -> PolicyChoices.ALWAYS + action)
                .orElse(PolicyChoices.STORED + policy.publicId());
    }

    private static Map<String, String> changedFromDefaults(CertificationRequest request) {
        JsonNode asked = StoredJson.read(StoredJson.write(request), JsonNode.class);
        JsonNode usual = StoredJson.read(
                StoredJson.write(StoredJson.read("{\"baselinePolicyId\": \"\"}", CertificationRequest.class)
                        .withDefaults()),
                JsonNode.class);
        Map<String, String> fields = new HashMap<>();
        for (String field : Stream.concat(SHOWN.stream(), KEPT.stream()).toList()) {
            JsonNode value = asked.at("/" + field.replace('.', '/'));
            if (value.isValueNode() && !value.isNull() && !value.equals(usual.at("/" + field.replace('.', '/')))) {
                fields.put(field, value.isNumber() ? Spelling.of(value.asDouble()) : value.asString());
            }
        }
        return fields;
    }
}
