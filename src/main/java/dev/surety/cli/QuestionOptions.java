package dev.surety.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import tools.jackson.databind.node.ObjectNode;

/** The policies and the question, as a certification and a trial both take them. */
@SuppressWarnings("NullAway.Init") // picocli sets the mixin.
final class QuestionOptions {
    @CommandLine.Mixin
    PolicyOptions policies;

    @Option(
            names = "--horizon",
            paramLabel = "STEPS",
            description = "For episodes: the return is that of the first so many steps.")
    private @Nullable Integer horizon;

    @Option(names = "--each-decision", description = "In its place: the average effect on each row's own reward.")
    private boolean eachDecision;

    @Option(
            names = "--discount",
            description = "From 0 to 1, and 1 by default beside --horizon. A log of single decisions needs none.")
    private @Nullable Double discount;

    @Option(
            names = "--reward-range",
            split = ",",
            paramLabel = "MIN,MAX",
            hideParamSyntax = true,
            description = "Needed for a FINITE_SAMPLE guarantee.")
    private double @Nullable [] rewardRange;

    @Option(
            names = "--set",
            paramLabel = "FIELD=JSON",
            description = "Any other field of the request, as in confidence=0.99 or method=ROBUST.")
    private Map<String, String> fields = new LinkedHashMap<>();

    @Option(
            names = "--standard",
            paramLabel = "NAME",
            description = "Ask a standard's question, and read the log as it says.")
    private @Nullable String standard;

    @Option(
            names = "--guardrail",
            paramLabel = "JSON",
            description =
                    "What must not suffer, as in '{metric: \"left\", lowerIsBetter: true, range: {min: 0, max: 1}, margin: -0.005}'.")
    private List<String> guardrails = new ArrayList<>();

    @Option(
            names = "--waive",
            split = ",",
            paramLabel = "CODE",
            description = "A finding that shall not stop an ACCEPT. The guarantee is then CONDITIONAL.")
    private List<String> waive = new ArrayList<>();

    /** All but the ids of the uploads. */
    ObjectNode request(CommandLine.Model.CommandSpec spec) {
        policies.fault()
                .or(() -> rewardRange != null && rewardRange.length != 2
                        ? Optional.of("Give two numbers to --reward-range.")
                        : Optional.empty())
                .ifPresent(fault -> {
                    throw new CommandLine.ParameterException(spec.commandLine(), fault);
                });
        ObjectNode request =
                ServiceClient.JSON.createObjectNode().put("discount", discount).put("standard", standard);
        if (horizon != null) {
            request.put("horizon", horizon);
        }
        if (eachDecision) {
            request.put("eachDecision", true);
        }
        fields.forEach((field, value) ->
                request.set(field, ServiceClient.JSON.readTree(value.matches("[A-Z_]+") ? '"' + value + '"' : value)));
        if (rewardRange != null) {
            request.putObject("rewardRange").put("min", rewardRange[0]).put("max", rewardRange[1]);
        }
        waive.forEach(code -> request.withArrayProperty("waive").add(code));
        guardrails.forEach(
                guardrail -> request.withArrayProperty("guardrails").add(ServiceClient.JSON.readTree(guardrail)));
        return request;
    }
}
