package dev.surety.cli;
import static java.nio.charset.StandardCharsets.UTF_8;
import java.net.URLEncoder;
import java.util.Set;
import java.util.LinkedHashSet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Figures;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(name = "certify", description = "Uploads the files, and waits for the verdict.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class CertifyCommand implements Callable<Integer> {

    private static final int BAR = 30;

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--log", description = "The log. Give this or --model.")
    private @Nullable Path log;

    @Option(names = "--model", description = "A model.")
    private @Nullable Path model;

    @CommandLine.Mixin
    private PolicyOptions policies;

    @Option(names = "--discount", description = "From 0 to 1. A log of single decisions needs none.")
    private @Nullable Double discount;

    @Option(
            names = "--reward-range",
            split = ",",
            paramLabel = "MIN,MAX",
            hideParamSyntax = true,
            description = "Needed for a FINITE_SAMPLE guarantee.")
    private double @Nullable [] rewardRange;

    @Option(
            names = "--map",
            paramLabel = "NAME=VALUE",
            description =
                    "An upload parameter for the log or model, as in episode=customer. compute and where may be repeated.")
    private List<String> mapping = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "FIELD=JSON",
            description = "Any other field of the request, as in confidence=0.99 or method=ROBUST.")
    private Map<String, String> fields = new LinkedHashMap<>();

    @Option(names = "--standard", paramLabel = "NAME", description = "Ask a standard's question, and read the log as it says.")
 private @Nullable String standard;

 @Option(names = "--guardrail", paramLabel = "JSON", description = "What must not suffer, as in '{metric: \"left\", lowerIsBetter: true, range: {min: 0, max: 1}, margin: -0.005}'.")
 private List<String> guardrails = new ArrayList<>();

 @Option(
            names = "--waive",
            split = ",",
            paramLabel = "CODE",
            description = "A finding that shall not stop an ACCEPT. The guarantee is then CONDITIONAL.")
    private List<String> waive = new ArrayList<>();

    @Option(names = "--policy-out", description = "Where to save the certified policy.")
    private @Nullable Path policyOut;

    @Option(names = "--evidence-out", description = "Where to save the evidence archive.")
    private @Nullable Path evidenceOut;

    @Option(names = "--json", description = "Print the certification as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        JsonNode job = server.post("certifications", request(err));
        String path = "certifications/" + job.path("id").asString();
        while (job.path("status").asString().matches("QUEUED|RUNNING")) {
            job = ServiceClient.JSON.readTree(server.get(path, Map.of("wait", "1")));
            int done = (int) (BAR * job.path("progress").asDouble());
            err.printf(
                            "\r[%s%s] %-9s",
                            "#".repeat(done),
                            " ".repeat(BAR - done),
                            job.path("status").asString())
                    .flush();
        }
        err.println();
        JsonNode certificate = job.path("certificate");
        if (certificate.isMissingNode()) {
            throw new IOException("The job ended as " + job.path("status").asString() + ". "
                    + job.path("failure").asString(""));
        }
        if (policyOut != null) {
            Files.write(
                    policyOut,
                    server.get("policies/" + certificate.path("policyId").asString() + "/content", Map.of()));
        }
        if (evidenceOut != null) {
            Files.write(evidenceOut, server.get(path + "/evidence", Map.of()));
        }
        certificate
                .path("warnings")
                .valueStream()
                .map(JsonNode::asString)
                .filter(warning -> !server.shown.contains(warning))
                .forEach(warning -> err.println("warning: " + FlagNames.of(warning, path)));
        spec.commandLine().getOut().println(json ? job.toString() : summary(job, certificate));
        return certificate.path("verdict").asString().equals("ACCEPT") ? Commands.YES : Commands.NO;
    }

    private ObjectNode request(PrintWriter err) throws IOException, InterruptedException {
        if ((log == null) == (model == null) || (rewardRange != null && rewardRange.length != 2)) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(), "Give exactly one of --log and --model, and two numbers to --reward-range.");
        }
        policies.fault().ifPresent(fault -> {
            throw new CommandLine.ParameterException(spec.commandLine(), fault);
        });
        ObjectNode request = ServiceClient.JSON.createObjectNode().put("discount", discount);
        fields.forEach((field, value) ->
                request.set(field, ServiceClient.JSON.readTree(value.matches("[A-Z_]+") ? '"' + value + '"' : value)));
        if (rewardRange != null) {
            request.putObject("rewardRange").put("min", rewardRange[0]).put("max", rewardRange[1]);
        }
        waive.forEach(code -> request.withArrayProperty("waive").add(code));
        guardrails.forEach(guardrail -> request.withArrayProperty("guardrails").add(ServiceClient.JSON.readTree(guardrail)));
 Map<String, String> parameters = parameters();
 Set<String> metrics = new LinkedHashSet<>(request.path("guardrails").findValuesAsString("metric"));
 if (standard != null) {
 request.put("standard", standard);
 JsonNode terms = ServiceClient.JSON.readTree(server.get("standards/" + URLEncoder.encode(standard, UTF_8), Map.of()));
 terms.path("columns").forEachEntry((name, value) -> parameters.putIfAbsent(name, value.asString()));
 metrics.addAll(terms.path("guardrails").findValuesAsString("metric"));
 }
 if (!metrics.isEmpty()) {
 parameters.putIfAbsent("metrics", String.join(",", metrics));
 }
 String kind = log != null ? "dataset" : "model";
        request.put(
                kind + "Id", server.upload(kind + "s", requireNonNull(log != null ? log : model), parameters, err));
        policies.addTo(request, server, err);
        return request;
    }

    private Map<String, String> parameters() {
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
        policies.score().ifPresent(column -> parameters.putIfAbsent("scores", column));
        return parameters;
    }

    private String summary(JsonNode job, JsonNode certificate) {
        return Stream.of(
                        certificate.path("verdict").asString() + " ("
                                + certificate.path("guarantee").asString() + "): "
                                + FlagNames.of(certificate.path("reason").asString(), ""),
                        certificate.at("/advice/summary").asString(""),
                        estimate(certificate),
certificate.path("guardrails").valueStream().map(CertifyCommand::guardrail).collect(joining(System.lineSeparator())),
                        "certification " + job.path("id").asString(),
                        "policy        " + certificate.path("policySha256").asString(),
                        "baseline      " + certificate.path("baselineSha256").asString(),
                        "page          "
                                + server.page("certifications/" + job.path("id").asString()))
                .filter(line -> !line.isEmpty())
                .collect(joining(System.lineSeparator()));
    }

    private static String guardrail(JsonNode result) {
 return "guardrail     %s%s %s, with a change of at least %s".formatted(result.path("metric").asString("reward"), result.has("where") ? " where " + result.path("where").asString() : "",
 result.path("holds").asBoolean() ? "holds" : "fails", Figures.atLeast(result.path("lowerBound").asDouble()));
 }

 private static String estimate(JsonNode certificate) {
        JsonNode share = certificate.path("relativeImprovement");
        return "estimate      "
                + Figures.brief(certificate.at("/improvement/estimate").asDouble())
                + (share.isNumber() ? " (" + Figures.change(share.asDouble()) + ")" : "");
    }
}
