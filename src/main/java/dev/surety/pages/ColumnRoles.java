package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.ingest.log.FilePreview;
import dev.surety.internal.text.NameFolding;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** What the form's lists say that each of a file's columns is. A choice is sent as the parameter, a colon and the header. */
final class ColumnRoles {
    static final String FIELD = "role.";

    /** In place of a parameter: the column is not to be taken for the one that follows. */
    private static final String UNUSED = "unused";

    private static final List<Map.Entry<String, String>> MEANINGS = List.of(
            Map.entry("action", "The action, or variant"),
            Map.entry("reward", "The outcome to raise"),
            Map.entry("features", "A feature, known beforehand"),
            Map.entry("state", "The state, or a part of it"),
            Map.entry("propensity", "The chance that the action had"),
            Map.entry("arm", "A rollout's arm: which policy ran"),
            Map.entry("armShare", "The chance of the new policy's arm"),
            Map.entry("time", "When it was decided"),
            Map.entry("unit", "The user, who kept one action on all rows"),
            Map.entry("episode", "The customer, whose rows are an episode"),
            Map.entry("step", "The step, such as the month"),
            Map.entry("terminal", "Flag: the customer left for good"),
            Map.entry("truncated", "Flag: only the logging stopped"),
            Map.entry("done", "Flag: it stopped either way"),
            Map.entry("nextState", "The state afterwards"),
            Map.entry("count", "How many decisions the row is"),
            Map.entry("successes", "How many of those paid"),
            Map.entry("metrics", "A further outcome"),
            Map.entry("scores", "An outside model's score"));

    private ColumnRoles() {}

    /** The roles that only some kinds of log have. */
    private static final Map<String, String> KINDS_OF_ROLES = Map.of(
            "arm",
            "rollout",
            "armShare",
            "rollout",
            "unit",
            "test rollout",
            "successes",
            "test",
            "episode",
            "repeated rollout",
            "step",
            "repeated rollout",
            "terminal",
            "repeated rollout",
            "truncated",
            "repeated rollout",
            "done",
            "repeated rollout",
            "nextState",
            "repeated");

    /** @param kinds the kinds of log for which it is offered, or null for all */
    record Choice(
            String value,
            String text,
            boolean chosen,
            @Nullable String kinds) {}

    static Optional<String> meaningOf(String parameter) {
        return MEANINGS.stream()
                .filter(role -> role.getKey().equals(parameter))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    static List<Choice> choices(FilePreview.ColumnValues column, FormFields form) {
        Map<String, String> mapped = form.logFields();
        String chosen = MEANINGS.stream()
                .map(Map.Entry::getKey)
                .filter(parameter -> mapped.containsKey(parameter)
                        ? names(requireNonNull(mapped.get(parameter)), column.header())
                        : parameter.equals(column.recognised()))
                .max(Comparator.comparing(mapped::containsKey))
                .orElse("");
        return Stream.concat(
                        Stream.of(new Choice(UNUSED + ":" + column.recognised(), "Not used", chosen.isEmpty(), null)),
                        MEANINGS.stream()
                                .map(role -> new Choice(
                                        role.getKey() + ":" + column.header(),
                                        role.getValue(),
                                        role.getKey().equals(chosen),
                                        role.getKey().equals(chosen) ? null : KINDS_OF_ROLES.get(role.getKey()))))
                .toList();
    }

    /** Returns the upload's parameters that the lists give, with the columns of each in the file's order. */
    static Map<String, String> parameters(Map<String, String> typed) {
        List<String[]> chosen = typed.entrySet().stream()
                .filter(field ->
                        field.getKey().startsWith(FIELD) && field.getValue().contains(":"))
                .sorted(Comparator.comparingInt(
                        field -> NumberUtils.toInt(field.getKey().substring(FIELD.length()))))
                .map(field -> field.getValue().split(":", 2))
                .toList();
        Map<String, String> parameters = new HashMap<>();
        chosen.stream()
                .filter(role -> isParameter(role[0]))
                // The list suggests this one by itself, so it is left to be recognised. To name it would vouch that the
                // rows are groups.
                .filter(role ->
                        !(role[0].equals("count") && NameFolding.fold(role[1]).equals("count")))
                .forEach(role -> parameters.merge(role[0], role[1], (first, next) -> first + "," + next));
        chosen.stream()
                .filter(role -> role[0].equals(UNUSED) && isParameter(role[1]))
                .forEach(role -> parameters.putIfAbsent(role[1], ""));
        return parameters;
    }

    private static boolean isParameter(String name) {
        return meaningOf(name).isPresent();
    }

    /** Returns whether a parameter's value names a header, alone or among others. */
    static boolean names(String mapped, String header) {
        return mapped.equals(header)
                || Arrays.stream(mapped.split(",", -1)).map(String::strip).anyMatch(header::equals);
    }
}
