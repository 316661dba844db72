package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.Guardrail;
import dev.surety.certification.Interval;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.message.Wording;
import dev.surety.platform.web.ProblemBody;
import dev.surety.standard.Standard;
import dev.surety.table.Findings;
import java.beans.PropertyEditorSupport;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.EnumUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.validation.BindException;
import org.springframework.validation.DataBinder;
import org.springframework.validation.Validator;

/** What was typed into the form. Its fields have the API's names, and those of a file have its name and a point in front. */
record FormFields(Map<String, String> typed, @Nullable Standard standard) {
    static final FormFields EXAMPLE = new FormFields(
            Map.of(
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
                    "1"),
            null);

    static final String LOG = "log.";
    static final int GUARDRAILS = 2;

    /** An empty field leaves a column to be recognised, so this stands for the API's empty value. */
    private static final String NO_COLUMN = "-";

    /** The labels of the fields that a problem can point to, where they are not the API's names. */
    private static final Map<String, String> LABELS = Map.ofEntries(
            Map.entry("datasetId", "The log"),
            Map.entry("baselinePolicyId", "The baseline"),
            Map.entry("candidatePolicyId", "The new policy"),
            Map.entry("loggingPolicyId", "The logging policy"),
            Map.entry("candidateSawData", "Was the new policy chosen before anyone saw this log?"),
            Map.entry("evenSplit", "The actions were split evenly"),
            Map.entry("rolloutShare", "The rollout's share"),
            Map.entry("gain", "The gain that you hope for"),
            Map.entry("relativeGain", "Relative gain"),
            Map.entry("baselineMean", "Today's mean"),
            Map.entry("standardDeviation", "Its standard deviation"),
            Map.entry("loggedByBaseline", "The baseline made the logged decisions"),
            Map.entry("minPropensity", "Least propensity"),
            Map.entry("relativeMargin", "Relative margin"),
            Map.entry("maxRules", "Most rules"),
            Map.entry("guardrails", "Guardrails"),
            Map.entry("discount", "Discount factor"),
            Map.entry("horizon", "Horizon"),
            Map.entry("eachDecision", "Judge each decision by its own reward"),
            Map.entry("rewardRange", "Lowest and highest possible reward"),
            Map.entry("returnRange", "Lowest and highest possible return"),
            Map.entry("waive", "Findings to waive"),
            Map.entry("initialDistribution", "Start states"));

    /** The form names a field by its label, and its one question by the answer to give. */
    private static final Wording WORDING = new Wording() {
        @Override
        public String of(Message.Setting setting) {
            String label = LABELS.get(setting.field().path());
            if (label == null) {
                return Wording.super.of(setting);
            }
            return "“" + label + "”"
                    + (setting.field() == Field.CANDIDATE_SAW_DATA && setting.value() != null ? " to Yes" : "");
        }
    };

    static String sentence(ProblemBody.Item error) {
        String label = LABELS.get(
                StringUtils.substringBefore(StringUtils.stripStart(requireNonNullElse(error.pointer(), ""), "/"), "/"));
        String place = requireNonNullElse(label, error.place());
        return (place.isEmpty() ? "" : place + (place.endsWith("?") ? " " : ": "))
                + error.message().in(WORDING);
    }

    String get(String field) {
        return typed.getOrDefault(field, "");
    }

    boolean isExample() {
        return typed.containsKey("example");
    }

    /** What is typed for the log goes before what is chosen from its lists. */
    Map<String, String> logFields() {
        Map<String, String> fields = ColumnRoles.parameters(typed);
        Stream.concat(guardrails().stream(), standard == null ? Stream.empty() : standard.guardrails().stream())
                .map(Guardrail::metric)
                .filter(Objects::nonNull)
                .distinct()
                .reduce((first, next) -> first + "," + next)
                .ifPresent(metrics -> fields.putIfAbsent("metrics", metrics));
        fields.putAll(standard == null ? Map.of() : standard.columns());
        fields.putAll(fields(LOG));
        return fields;
    }

    /** The rows of the form's table that have a metric, a segment or a margin. */
    List<Guardrail> guardrails() {
        return IntStream.range(0, GUARDRAILS)
                .mapToObj(i -> fields("guardrail" + i + "."))
                .filter(row -> Stream.of("metric", "where", "margin").anyMatch(row::containsKey))
                .map(row -> new Guardrail(
                        row.get("metric"),
                        row.containsKey("min") || row.containsKey("max")
                                ? new Interval(number(row, "min"), number(row, "max"))
                                : null,
                        number(row, "margin"),
                        null,
                        row.containsKey("lowerIsBetter"),
                        row.get("where"),
                        null,
                        null))
                .toList();
    }

    /** NaN for what is no number, which the request's own checks then refuse. */
    private static double number(Map<String, String> row, String field) {
        return NumberUtils.toDouble(row.get(field), Double.NaN);
    }

    private Map<String, String> fields(String prefix) {
        Map<String, String> fields = new HashMap<>();
        typed.forEach((field, text) -> {
            if (field.startsWith(prefix) && !text.isBlank()) {
                fields.put(
                        field.substring(prefix.length()),
                        !prefix.isEmpty() && text.strip().equals(NO_COLUMN) ? "" : text.strip());
            }
        });
        return fields;
    }

    /** Makes one of the API's records from the fields with a prefix, and from values that are known otherwise. */
    <T> T read(Class<T> type, String prefix, Map<String, ?> known, Validator validator) throws BindException {
        Map<String, Object> values = new HashMap<>(prefix.equals(LOG) ? logFields() : fields(prefix));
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
        binder.registerCustomEditor(Integer.class, new PropertyEditorSupport() {
            @Override
            public void setAsText(String text) {
                setValue(Integer.valueOf(text));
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
