package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.mdp.Refusal;
import dev.surety.standard.Standard;
import dev.surety.table.Findings;
import java.beans.PropertyEditorSupport;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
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
                    "kind",
                    "repeated",
                    "split",
                    "unknown",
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
    static final String MEND = "mend.";

    /** An empty field leaves a column to be recognised, so this stands for the API's empty value. */
    private static final String NO_COLUMN = "-";

    /** The fields that only some kinds of log ask for. The page hides them for the others, and keeps what was typed there. */
    private static final Map<String, String> KINDS_OF_FIELDS = Map.of(
            "horizon",
            "repeated rollout",
            "discount",
            "repeated rollout",
            "eachDecision",
            "repeated",
            "log.episodeEnd",
            "repeated rollout",
            "rolloutShare",
            "rollout",
            "split",
            "test repeated");

    /** Returns the kinds of log that ask for a field, or null if all do. */
    static @Nullable String kindsOf(String field) {
        return KINDS_OF_FIELDS.get(field);
    }

    /** Returns what the team has: a test, repeated decisions or a rollout. It is empty for a form that does not ask. */
    String kind() {
        return get("kind");
    }

    /** Returns a field's text, which is empty if the kind of log does not ask for it. */
    String answer(String field) {
        return KINDS_OF_FIELDS.getOrDefault(field, kind()).contains(kind()) ? get(field) : "";
    }

    /** Returns the repairs that are ticked: each one's label, and the computed column that makes it. */
    Map<String, String> mends() {
        return new TreeMap<>(fields(MEND));
    }

    String get(String field) {
        return typed.getOrDefault(field, "");
    }

    boolean isExample() {
        return typed.containsKey("example");
    }

    /** What is typed for the log goes before what is chosen from its lists, and that before what the standard pins. */
    Map<String, String> logFields() {
        Map<String, String> fields = new HashMap<>(standard == null ? Map.of() : standard.columns());
        ColumnRoles.parameters(typed)
                .forEach((parameter, header) ->
                        fields.merge(parameter, header, (pinned, chosen) -> chosen.isEmpty() ? pinned : chosen));
        fields.putAll(fields(LOG));
        Stream.of(
                        FormGuardrails.metrics(this),
                        Stream.of(get("per.metric")),
                        standard == null
                                ? Stream.<String>empty()
                                : standard.guardrails().stream().flatMap(each -> Stream.ofNullable(each.metric())))
                .flatMap(metrics -> metrics)
                .filter(metric -> !metric.isBlank())
                .forEach(metric -> fields.merge(
                        "metrics",
                        metric,
                        (others, next) -> ColumnRoles.names(others, next) ? others : others + "," + next));
        mends().values().forEach(definition -> fields.merge("compute", definition, (own, mend) -> own + ";" + mend));
        return fields;
    }

    /** Returns the answers whose names have a prefix, without it. */
    Map<String, String> fields(String prefix) {
        Map<String, String> fields = new HashMap<>();
        typed.forEach((field, text) -> {
            if (field.startsWith(prefix) && !answer(field).isBlank()) {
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

    /** Returns the start states, from lines such as {@code new = 0.8}. A label may hold the sign itself. */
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
