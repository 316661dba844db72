package dev.surety.internal.export;

import dev.surety.internal.canonical.Extras;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.policy.History;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.internal.text.NaMeaning;
import dev.surety.table.ColumnNames;
import dev.surety.table.ValueColumn;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a dataset was read from the team's own columns.
 *
 * @param parameters the upload parameters as they were given
 * @param headers for each parameter, the headers that it came to, with commas between them
 * @param naByColumn what NA meant in each column that a formula or a feature read, or null if that was not kept
 * @param someStates some of its states, which show how they spell a flag
 */
public record SourceColumns(
        String sha256,
        Map<String, String> parameters,
        Map<String, String> headers,
        List<String> features,
        boolean naIsLabel,
        @Nullable Map<String, NaMeaning> naByColumn,
        List<String> someStates) {

    /** Returns what to assume without a dataset: each name in the conditions is a column, and so are state, action and reward. */
    static SourceColumns assumedFor(List<Expression> conditions) {
        ColumnNames fixed =
                new ColumnNames(List.of(Vocabulary.STATE, Vocabulary.STEP, Vocabulary.ACTION, Vocabulary.REWARD));
        return new SourceColumns(
                "",
                Map.of(),
                Stream.of(Vocabulary.STATE, Vocabulary.ACTION, Vocabulary.REWARD)
                        .collect(Collectors.toMap(name -> name, name -> name)),
                conditions.stream()
                        .flatMap(when -> when.columns().stream())
                        .distinct()
                        .filter(name -> fixed.find(name).length == 0)
                        .toList(),
                true,
                null,
                List.of());
    }

    /** Returns the same, but with a feature named step. */
    SourceColumns withStepAsFeature() {
        return new SourceColumns(
                sha256,
                parameters,
                headers,
                Stream.concat(features.stream(), Stream.of(Vocabulary.STEP)).toList(),
                naIsLabel,
                naByColumn,
                someStates);
    }

    /** Returns the columns that a parameter came to, which are none if the file lacked them. */
    List<String> of(String parameter) {
        String joined = headers.getOrDefault(parameter, "");
        return joined.isEmpty() ? List.of() : List.of(joined.split(",", -1));
    }

    /** Returns the file's own spelling of a column's name, where that is known. */
    String headerOf(String name) {
        List<String> known = naByColumn == null ? of("features") : List.copyOf(naByColumn.keySet());
        int[] found = new ColumnNames(known).find(name);
        return found.length == 1 ? known.get(found[0]) : name;
    }

    Vocabulary vocabulary() {
        Map<String, ValueColumn> empty = new LinkedHashMap<>();
        features.forEach(name -> empty.put(name, new ValueColumn(bytes -> {})));
        return new Vocabulary(new Extras(empty, Map.of(), Map.of()), parameters, naIsLabel, History.KNOWN);
    }
}
