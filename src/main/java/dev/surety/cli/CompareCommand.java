package dev.surety.cli;

import dev.surety.issuing.Certification;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "compare",
        description =
                "Holds several candidates against the baseline, at one risk in all. By default they are the log's other actions.",
        sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class CompareCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Mixin
    private LogSource log;

    @CommandLine.Mixin
    private QuestionOptions question;

    @CommandLine.Mixin
    private LogOptions reading;

    @Option(names = "--json", description = "Print the comparison as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        log.require(spec);
        PrintWriter err = spec.commandLine().getErr();
        ObjectNode request = question.request(spec, true);
        Map<String, String> parameters = reading.parameters(spec, request, server);
        question.policies.score().ifPresent(column -> parameters.putIfAbsent("scores", column));
        request.put("datasetId", log.upload(parameters, server, err));
        question.addPolicies(request, server, err);
        if (request.has("candidatePolicyId")) {
            request.withArrayProperty("candidatePolicyIds").add(request.remove("candidatePolicyId"));
        }
        JsonNode comparison = server.follow("comparisons", server.post("comparisons", request), err);
        Scorecard scorecard =
                new Scorecard(comparison.path("baselineName").asString(), parameters.getOrDefault("reward", "reward"));
        StringBuilder toGate = new StringBuilder();
        for (JsonNode candidate : comparison.path("candidates")) {
            JsonNode job = ServiceClient.JSON.readTree(server.get(
                    "certifications/" + candidate.path("certificationId").asString(), Map.of()));
            server.warnOf(job.path("certificate"), err);
            CertifyCommand.gateCommand(job.path("certificate"))
                    .lines()
                    .forEach(line -> toGate.append(line).append(System.lineSeparator()));
            scorecard.add(candidate.path("name").asString(), ServiceClient.JSON.treeToValue(job, Certification.class));
        }
        spec.commandLine()
                .getOut()
                .println(
                        json
                                ? comparison.toString()
                                : scorecard + toGate.toString() + "page          "
                                        + server.page("comparisons/"
                                                + comparison.path("id").asString()));
        return scorecard.acceptsAny() ? Commands.YES : Commands.NO;
    }
}
