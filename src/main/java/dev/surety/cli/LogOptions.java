package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** How a log is to be read. */
final class LogOptions {
    @Option(
            names = "--map",
            paramLabel = "NAME=VALUE",
            description =
                    "An upload parameter for the log or model, as in episode=customer. compute and where may be repeated.")
    private List<String> mapping = new ArrayList<>();

    /** Returns the upload parameters that were given, then those that the request's standard pins, and the metrics that its guardrails and ratios need. */
    Map<String, String> parameters(CommandLine.Model.CommandSpec spec, JsonNode request, ServiceClient server)
            throws IOException, InterruptedException {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String pair : mapping) {
            if (!pair.contains("=")) {
                throw new CommandLine.ParameterException(
                        spec.commandLine(), "--map takes NAME=VALUE, and not " + pair + ".");
            }
            String name = StringUtils.substringBefore(pair, "=");
            parameters.merge(
                    name,
                    StringUtils.substringAfter(pair, "="),
                    (first, next) -> name.matches("compute|where|features|metrics|scores") ? first + "," + next : next);
        }
        Set<String> metrics = new LinkedHashSet<>(request.path("guardrails").findValuesAsString("metric"));
        metrics.addAll(request.path("per").findValuesAsString("metric"));
        if (request.path("standard").isString()) {
            JsonNode terms = ServiceClient.JSON.readTree(server.get(
                    "standards/" + URLEncoder.encode(request.path("standard").asString(), UTF_8), Map.of()));
            // A trial keeps the version that it began under, and gives that version's columns itself.
            if (request.path("standardVersion").asInt(terms.path("version").asInt())
                    == terms.path("version").asInt()) {
                terms.path("columns").forEachEntry((name, value) -> parameters.putIfAbsent(name, value.asString()));
                metrics.addAll(terms.path("guardrails").findValuesAsString("metric"));
                metrics.addAll(terms.path("per").findValuesAsString("metric"));
            }
        }
        if (!metrics.isEmpty()) {
            parameters.putIfAbsent("metrics", String.join(",", metrics));
        }
        return parameters;
    }
}
