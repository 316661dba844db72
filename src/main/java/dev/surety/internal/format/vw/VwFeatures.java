package dev.surety.internal.format.vw;

import dev.surety.internal.format.row.NestedText;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.vw.VwLine.Feature;
import dev.surety.internal.format.vw.VwLine.Value;
import dev.surety.internal.text.NameFolding;
import dev.surety.table.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Lays out Vowpal Wabbit's features: a column each, or one nested cell if they are as many as the words of a text. */
final class VwFeatures {

    private static final int MOST_COLUMNS = 200;
    private static final int OTHER_COLUMNS = 5;

    /** Folded headers that mean something in a log. A feature named "count" or "time" must not be taken for that column. */
    private static final Pattern TAKEN = Pattern.compile(
            "episode(id)?|epsid|mdpid|step|sequencenumber|t|time(step|stamp)?"
                    + "|(next)?(state(features)?|obs|observations?)|newobs|position|action(s|prob|probability|features)?|itemid"
                    + "|rewards?|click|(is)?terminals?|(termina|trunca)(teds?|tions)|timeouts?|dones?|propensity(score)?|count|tag");

    private final int mostColumns;

    /** Maps each feature to whether it ever holds text. */
    private final Map<Feature, Boolean> columns = new LinkedHashMap<>();

    private boolean nested;

    VwFeatures(Limits limits) {
        mostColumns = Math.min(MOST_COLUMNS, limits.columns() - OTHER_COLUMNS);
    }

    void learn(Map<Feature, Value> features) {
        if (!nested) {
            features.forEach((feature, value) -> columns.merge(feature, value.isText(), Boolean::logicalOr));
            nested = columns.size() > mostColumns;
        }
    }

    List<String> names() {
        if (nested) {
            return List.of("features");
        }
        return columns.keySet().stream()
                .map(feature -> (feature.namespace().isEmpty() ? "" : feature.namespace() + ".") + feature.name())
                .map(name -> TAKEN.matcher(NameFolding.fold(name)).matches() ? "feature_" + name : name)
                .toList();
    }

    /** Adds a line's features to the row. A number that a line leaves out is 0. */
    void addTo(Row row, Map<Feature, Value> features) {
        if (nested) {
            row.add(json(features));
            return;
        }
        columns.forEach((feature, isText) -> {
            Value value = features.get(feature);
            row.add(value != null ? value.cell() : isText ? "" : "0");
        });
    }

    private static String json(Map<Feature, Value> features) {
        List<String> members = new ArrayList<>();
        Map<String, List<String>> namespaces = new HashMap<>();
        features.forEach((feature, value) -> (feature.namespace().isEmpty()
                        ? members
                        : namespaces.computeIfAbsent(feature.namespace(), key -> new ArrayList<>()))
                .add(NestedText.member(feature.name(), value.json())));
        namespaces.forEach((name, own) -> members.add(NestedText.member(name, NestedText.object(own))));
        return NestedText.object(members);
    }
}
