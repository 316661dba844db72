package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.internal.message.Message;
import dev.surety.internal.message.Wording;
import dev.surety.platform.web.MessagePart;
import dev.surety.platform.web.ProblemBody;
import dev.surety.upload.ReadingReport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;

/** Puts the service's messages into the form's words, which name a field by its label and a question by the answer to give. */
final class FormWording implements Wording {
    static final String SPLIT = "How were the actions chosen?";
    static final String EPISODE_END = "Why do an episode's rows stop?";

    /** The labels of the fields that a problem can point to, where they are not the API's names. */
    private static final Map<String, String> LABELS = Map.ofEntries(
            Map.entry("datasetId", "The log"),
            Map.entry("baselinePolicyId", "The baseline"),
            Map.entry("candidatePolicyId", "The new policy"),
            Map.entry("loggingPolicyId", "The logging policy"),
            Map.entry("candidateSawData", "Was the new policy chosen before anyone saw this log?"),
            Map.entry("evenSplit", SPLIT),
            Map.entry("rolloutShare", "The rollout's share"),
            Map.entry("gain", "The gain that you hope for"),
            Map.entry("relativeGain", "Relative gain"),
            Map.entry("baselineMean", "Today's mean"),
            Map.entry("standardDeviation", "Its standard deviation"),
            Map.entry("loggedByBaseline", SPLIT),
            Map.entry("minPropensity", "Least propensity"),
            Map.entry("relativeMargin", "Relative margin"),
            Map.entry("maxRules", "Most rules"),
            Map.entry("candidatePolicyIds", "The new policy"),
            Map.entry("confidence", "Confidence"),
            Map.entry("margin", "Margin"),
            Map.entry("per", "Divide the outcome by"),
            Map.entry("guardrails", "Guardrails"),
            Map.entry("discount", "Discount factor"),
            Map.entry("horizon", "Horizon"),
            Map.entry("eachDecision", "Judge each decision by its own reward"),
            Map.entry("rewardRange", "Lowest and highest possible reward"),
            Map.entry("returnRange", "Lowest and highest possible return"),
            Map.entry("waive", "Findings to waive"),
            Map.entry("initialDistribution", "Start states"));

    private static final Map<String, String> ANSWERS = Map.of(
            "candidateSawData",
            "Yes",
            "evenSplit",
            "At random, with equal chances",
            "loggedByBaseline",
            "By the baseline");
    private static final Map<String, String> ENDINGS =
            Map.of("TERMINAL", "It ended for good", "TRUNCATED", "Only the logging stopped");
    private static final Wording FORM = new FormWording();
    private static final int MOST_LINES = 5;

    private FormWording() {}

    @Override
    public String of(Message.Setting setting) {
        String label = LABELS.get(setting.field().path());
        String answer = ANSWERS.get(setting.field().path());
        if (label == null) {
            return Wording.super.of(setting);
        }
        return quoted(label)
                + (answer != null && (setting.value() != null || label.equals(SPLIT)) ? " to " + quoted(answer) : "");
    }

    @Override
    public String of(Message.UploadParameter parameter) {
        String opening = parameter.continues() ? " and " : "";
        if (parameter.name().equals("episodeEnd")) {
            return opening
                    + quoted(EPISODE_END)
                    + (parameter.value().isEmpty()
                            ? ""
                            : " to " + quoted(ENDINGS.getOrDefault(parameter.value(), parameter.value())));
        }
        return opening
                + ColumnRoles.meaningOf(parameter.name())
                        .map(meaning -> "the choice " + quoted(meaning)
                                + (parameter.value().isEmpty()
                                        ? " in the list of columns"
                                        : " for " + parameter.value()))
                        .orElse("the field " + quoted(parameter.name())
                                + (parameter.value().isEmpty()
                                        ? " under “Formats and computed columns”"
                                        : " = " + parameter.value()));
    }

    /** Returns a sentence for each kind of error. The lines of a file that have the same fault share one. */
    static List<String> sentences(List<ProblemBody.Item> errors) {
        Map<List<String>, List<ProblemBody.Item>> kinds = new LinkedHashMap<>();
        errors.forEach(error -> kinds.computeIfAbsent(
                        List.of(error.line() == null ? error.place() : "column " + error.column(), error.detail()),
                        key -> new ArrayList<>())
                .add(error));
        return kinds.values().stream().map(FormWording::sentence).toList();
    }

    /** Returns an upload's warnings. */
    static List<String> warnings(ReadingReport reading) {
        Map<String, List<MessagePart>> parts = new HashMap<>();
        requireNonNullElse(reading.warningParts(), List.<ReadingReport.WarningParts>of())
                .forEach(each -> parts.put(each.warning(), each.parts()));
        return reading.warnings().stream()
                .map(text -> MessagePart.toMessage(text, parts.get(text)).in(FORM))
                .toList();
    }

    private static String sentence(List<ProblemBody.Item> alike) {
        ProblemBody.Item error = alike.get(0);
        String label = LABELS.get(
                StringUtils.substringBefore(StringUtils.stripStart(requireNonNullElse(error.pointer(), ""), "/"), "/"));
        String place = alike.size() == 1 || error.line() == null
                ? requireNonNullElse(label, error.place())
                : alike.stream()
                                .limit(MOST_LINES)
                                .map(each -> String.valueOf(each.line()))
                                .collect(joining(", ", "Lines ", alike.size() > MOST_LINES ? " and more" : ""))
                        + (error.column() == null ? "" : ", column " + error.column());
        return (place.isEmpty() ? "" : place + (place.endsWith("?") ? " " : ": "))
                + error.message().in(FORM);
    }

    private static String quoted(String label) {
        return "“" + label + "”";
    }
}
