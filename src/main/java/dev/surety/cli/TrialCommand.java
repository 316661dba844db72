package dev.surety.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(name = "trial", description = "Starts a trial, and prints its id.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins.
final class TrialCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Mixin
    private QuestionOptions question;

    @Option(names = "--period", description = "The cycle of a dated log's traffic. 7d by default.")
    private @Nullable String period;

    @Option(names = "--policy-out", description = "Where to save the candidate, as the gate knows it.")
    private @Nullable Path policyOut;

    @Option(names = "--json", description = "Print the trial as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        ObjectNode request = question.request(spec).put("period", period);
        question.addPolicies(request, server, spec.commandLine().getErr());
        JsonNode trial = server.post("trials", request);
        if (policyOut != null) {
            Files.write(
                    policyOut,
                    server.get("policies/" + request.path("candidatePolicyId").asString() + "/content", Map.of()));
        }
        spec.commandLine()
                .getOut()
                .println(json ? trial.toString() : trial.path("id").asString());
        return Commands.YES;
    }
}
