package dev.surety.cli;

import static java.util.Objects.requireNonNull;

import dev.surety.table.Findings;
import java.util.Map;
import java.util.regex.Pattern;

/** Puts the service's messages in the command line's terms. */
final class FlagNames {
    private static final Map<String, String> FLAGS = Map.of(
            "datasetId", "--log",
            "modelId", "--model",
            "baselinePolicyId", "--baseline",
            "candidatePolicyId", "--candidate",
            "loggingPolicyId", "--logging-policy",
            "rewardRange", "--reward-range",
            "evenSplit", "--even-split");
    private static final Pattern FIELD = Pattern.compile("\\b(" + String.join("|", FLAGS.keySet()) + ")\\b");

    private FlagNames() {}

    /** @param path the route that gave the message */
    static String of(String message, String path) {
        String map = path.startsWith("policies") ? "--policy-map" : "--map";
        return Findings.reworded(
                message,
                text -> FIELD.matcher(text)
                        .replaceAll(field -> requireNonNull(FLAGS.get(field.group())))
                        .replaceAll("\\?(\\w+=)", map + " $1")
                        .replaceAll("&(\\w+=)", " " + map + " $1")
                        .replace("set candidateSawData: false", "add --candidate-unseen")
                        .replace("set candidateSawData to false", "add --candidate-unseen")
                        .replace("loggedByBaseline: true", "--set loggedByBaseline=true")
                        .replaceFirst("^candidateSawData: ", "")
                        .replaceFirst("^discount: ", "--discount: "));
    }
}
