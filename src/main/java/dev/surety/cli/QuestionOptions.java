package dev.surety.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The policies and the question, as a certification and a trial both take them. */
@SuppressWarnings("NullAway.Init") // picocli sets the mixin.
final class QuestionOptions {
    @CommandLine.Mixin
    PolicyOptions policies;

    @Option(names = "--candidate-unseen", description = "The candidate was chosen before anyone saw this log.")
    private boolean unseen;

    @Option(names = "--logging-policy", description = "The policy that made the logged decisions.")
    private @Nullable Path logger;

    @Option(names = "--even-split", description = "Each decision was drawn evenly from the log's actions.")
    private boolean evenSplit;

    @Option(
            names = "--rollout-share",
            paramLabel = "SHARE",
            description = "For a log with --map arm=COLUMN: each episode's chance of getting the candidate.")
    private @Nullable Double rolloutShare;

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

    @Option(names = "--name", description = "A name for people to find it by.")
    private @Nullable String name;

    /** Returns the request of a certification or a trial, without the ids of the uploads. */
    ObjectNode request(CommandLine.Model.CommandSpec spec) {
        return request(spec, false);
    }

    /** @param compares whether it is a comparison, which may have several candidates */
    ObjectNode request(CommandLine.Model.CommandSpec spec, boolean compares) {
        policies.fault(compares).ifPresent(fault -> {
            throw new CommandLine.ParameterException(spec.commandLine(), fault);
        });
        ObjectNode request =
                ServiceClient.JSON.createObjectNode().put("discount", discount).put("standard", standard);
        if (name != null) {
            request.put("name", name);
        }
        if (horizon != null) {
            request.put("horizon", horizon);
        }
        if (eachDecision) {
            request.put("eachDecision", true);
        }
        fields.forEach((field, value) ->
                request.set(field, ServiceClient.JSON.readTree(value.matches("[A-Z_]+") ? '"' + value + '"' : value)));
        addRange(rewardRange, request, spec);
        waive.forEach(code -> request.withArrayProperty("waive").add(code));
        guardrails.forEach(guardrail ->
                request.withArrayProperty("guardrails").add(inFullForm(ServiceClient.JSON.readTree(guardrail), spec)));
        return request;
    }

    /** Uploads the policies, and adds them to the request with what is known of the logger. */
    void addPolicies(ObjectNode request, ServiceClient server, PrintWriter err)
            throws IOException, InterruptedException {
        policies.addTo(request, server, err);
        if (logger != null) {
            request.put("loggingPolicyId", policies.upload(logger, null, server, err));
        }
        if (unseen) {
            request.put("candidateSawData", false);
        }
        if (evenSplit) {
            request.put("evenSplit", true);
        }
        if (rolloutShare != null) {
            request.put("rolloutShare", rolloutShare);
        }
    }

    /** Turns mayRise and mayFall, which are the form's words, into a direction and a margin. */
    private static JsonNode inFullForm(JsonNode guardrail, CommandLine.Model.CommandSpec spec) {
        for (String field : List.of("mayRise", "mayFall")) {
            if (guardrail instanceof ObjectNode fields && fields.has(field)) {
                if (!fields.get(field).isNumber() || fields.has("margin") || fields.has("lowerIsBetter")) {
                    throw new CommandLine.ParameterException(
                            spec.commandLine(),
                            "In --guardrail, " + field
                                    + " takes a number, and stands in place of margin and lowerIsBetter.");
                }
                fields.put("margin", 0 - fields.remove(field).asDouble()).put("lowerIsBetter", field.equals("mayRise"));
            }
        }
        return guardrail;
    }

    /** Adds what was given to --reward-range, if anything was. */
    static void addRange(double @Nullable [] ends, ObjectNode request, CommandLine.Model.CommandSpec spec) {
        if (ends != null && ends.length != 2) {
            throw new CommandLine.ParameterException(spec.commandLine(), "Give two numbers to --reward-range.");
        } else if (ends != null) {
            request.putObject("rewardRange").put("min", ends[0]).put("max", ends[1]);
        }
    }
}
