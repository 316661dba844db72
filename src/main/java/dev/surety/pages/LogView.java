package dev.surety.pages;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Log;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.ingest.log.FilePreview;
import dev.surety.platform.web.ProblemBody;
import dev.surety.upload.Upload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the form knows of the chosen log.
 *
 * @param columns the file's, and then the computed ones
 * @param actions with their numbers of decisions. It is empty until the log can be read, and if there are too many to list
 */
record LogView(List<FilePreview.ColumnValues> columns, List<List<String>> firstRows, Map<String, Long> actions) {
    static final LogView NONE = new LogView(List.of(), List.of(), Map.of());
    static final int MOST_ACTIONS = 200;

    /** A computed column can have only such a name. */
    private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_ ]{0,99}";

    static Map<String, Long> actionsOf(Log log) {
        Map<String, Long> actions = new LinkedHashMap<>();
        log.space().actions().names().forEach(action -> actions.put(action, 0L));
        long[] visits = log.visits();
        for (int pair = 0; pair < visits.length; pair++) {
            actions.merge(log.space().actions().get(log.space().action()[pair]), visits[pair], Long::sum);
        }
        return actions;
    }

    /** Returns each action that differs from a commoner one only by case, with that one. */
    Map<String, String> strays() {
        Map<String, String> strays = new LinkedHashMap<>();
        actions.keySet()
                .forEach(action -> actions.entrySet().stream()
                        .filter(other -> other.getKey().equalsIgnoreCase(action))
                        .max(Map.Entry.comparingByValue())
                        .map(Map.Entry::getKey)
                        .filter(usual -> !usual.equals(action))
                        .ifPresent(usual -> strays.put(action, usual)));
        return strays;
    }

    /** Returns the repairs to offer, as {@link FormFields#mends} has them: for stray spellings, for blank outcomes, and all that are ticked. */
    Map<String, String> mends(FormFields form, @Nullable Upload log, List<ProblemBody.Item> errors) {
        Map<String, String> mends = new TreeMap<>();
        String action = log == null ? "" : log.reading().columns().getOrDefault("action", "");
        Map<String, String> strays = strays();
        if (!strays.isEmpty() && action.matches(NAME)) {
            String column = Expression.column(action);
            mends.put(
                    strays.entrySet().stream()
                            .map(stray -> "‘%s’ as ‘%s’".formatted(stray.getKey(), stray.getValue()))
                            .collect(joining(", ", "Read the action ", ""))
                            .replace('"', '”'),
                    strays.entrySet().stream()
                            .map(stray -> "when %s = %s then %s"
                                    .formatted(
                                            column, Expression.text(stray.getKey()), Expression.text(stray.getValue())))
                            .collect(joining(" ", action + ":case ", " else " + column + " end")));
        }
        errors.stream()
                .filter(error -> error.detail().contains("coalesce("))
                .flatMap(error -> Stream.ofNullable(error.column()))
                .filter(column -> column.matches(NAME))
                .forEach(column -> mends.put(
                        "Count a blank " + column + " as 0",
                        "%s:coalesce(%s, 0)".formatted(column, Expression.column(column))));
        mends.putAll(form.mends());
        return mends;
    }
}
