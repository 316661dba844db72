package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.mdp.Refusal;
import dev.surety.platform.web.ProblemBody;
import dev.surety.table.Findings;
import java.beans.PropertyEditorSupport;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.EnumUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.validation.BindException;
import org.springframework.validation.DataBinder;
import org.springframework.validation.Validator;

/** What was typed into the form. Its fields have the API's names, and those of a file have its name and a point in front. */
record FormFields(Map<String, String> typed) {
    static final FormFields EXAMPLE = new FormFields(Map.of(
            "example",
            "true",
            "log.episode",
            "customer",
            "log.step",
            "month",
            "discount",
            "0.9",
            "rewardRange.min",
            "0",
            "rewardRange.max",
            "1"));

    /** An empty field leaves a column to be recognised, so this stands for the API's empty value. */
    private static final String NO_COLUMN = "-";

    /** The labels of the fields that a problem can point to, where they are not the API's names. */
    private static final Map<String, String> LABELS = Map.of(
            "baselinePolicyId",
            "The baseline",
            "candidatePolicyId",
            "A new policy of your own",
            "loggingPolicyId",
            "The logging policy",
            "minPropensity",
            "Least propensity",
            "relativeMargin",
            "Relative margin",
            "discount",
            "Discount factor",
            "rewardRange",
            "Lowest and highest possible reward",
            "returnRange",
            "Lowest and highest possible return",
            "waive",
            "Findings to waive",
            "initialDistribution",
            "Start states");

    static String sentence(ProblemBody.Item error) {
        String label = LABELS.get(
                StringUtils.substringBefore(StringUtils.stripStart(requireNonNullElse(error.pointer(), ""), "/"), "/"));
        return label == null ? error.sentence() : label + ": " + error.detail();
    }

    String get(String field) {
        return typed.getOrDefault(field, "");
    }

    boolean isExample() {
        return typed.containsKey("example");
    }

    /** Makes one of the API's records from the fields with a prefix, and from values that are known otherwise. */
    <T> T read(Class<T> type, String prefix, Map<String, ?> known, Validator validator) throws BindException {
        Map<String, Object> values = new HashMap<>();
        typed.forEach((field, text) -> {
            if (field.startsWith(prefix) && !text.isBlank()) {
                values.put(
                        field.substring(prefix.length()),
                        !prefix.isEmpty() && text.strip().equals(NO_COLUMN) ? "" : text.strip());
            }
        });
        values.putAll(known);
        DataBinder binder = new DataBinder(null);
        binder.setTargetType(ResolvableType.forClass(type));
        // The usual editor drops spaces, and would read "0 5" as 5.
        binder.registerCustomEditor(Double.class, new PropertyEditorSupport() {
            @Override
            public void setAsText(String text) {
                setValue(new BigDecimal(text).doubleValue());
            }
        });
        binder.construct(new DataBinder.ValueResolver() {
            @Override
            public @Nullable Object resolveValue(String name, Class<?> wanted) {
                return values.get(name);
            }

            @Override
            public Set<String> getNames() {
                return values.keySet();
            }
        });
        if (!binder.getBindingResult().hasErrors()) {
            validator.validate(requireNonNull(binder.getTarget()), binder.getBindingResult());
        }
        if (binder.getBindingResult().hasErrors()) {
            throw new BindException(binder.getBindingResult());
        }
        return type.cast(requireNonNull(binder.getTarget()));
    }

    /** The start states, from lines such as {@code new = 0.8}. A label may hold the sign itself. */
    Map<String, Double> starts() {
        return get("starts")
                .lines()
                .filter(line -> !line.isBlank())
                .collect(Collectors.toMap(
                        line -> StringUtils.substringBeforeLast(line, "=").strip(),
                        FormFields::probability,
                        Double::sum));
    }

    List<FindingCode> waived() {
        return Arrays.stream(StringUtils.split(get("waive"), ", "))
                .map(code -> Optional.ofNullable(EnumUtils.getEnumIgnoreCase(FindingCode.class, code))
                        .orElseThrow(() -> new Refusal(
                                "waive",
                                Findings.quote(code) + " must be one of " + Arrays.toString(FindingCode.values())
                                        + ".")))
                .toList();
    }

    private static double probability(String line) {
        double probability = NumberUtils.toDouble(StringUtils.substringAfterLast(line, "="), Double.NaN);
        if (!Double.isFinite(probability)) {
            throw new Refusal(
                    "initialDistribution",
                    Findings.quote(line) + " must be a state and its probability, as in new = 0.8.");
        }
        return probability;
    }
}
