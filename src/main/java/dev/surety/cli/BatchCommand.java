package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "batch",
        description =
                "Adds the rows since its last batch to a trial, read as that batch was, and says where the trial stands. Running it again on the same file adds no batch.",
        sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class BatchCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--trial", required = true, paramLabel = "ID", description = "The trial.")
    private String id;

    @CommandLine.Mixin
    private LogSource log;

    @CommandLine.Mixin
    private LogOptions reading;

    @Option(names = "--json", description = "Print the trial as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        log.require(spec);
        String path = "trials/" + URLEncoder.encode(id, UTF_8);
        JsonNode trial = ServiceClient.JSON.readTree(server.get(path, Map.of()));
        if (trial.path("status").asString().matches("OPEN|ACCEPTED")) {
            add(path, trial);
        }
        do {
            trial = ServiceClient.JSON.readTree(server.get(path, Map.of("wait", "30")));
        } while (trial.path("batches").findValuesAsString("status").stream()
                .anyMatch(status -> status.matches("QUEUED|RUNNING")));
        List<String> failures = trial.path("batches").findValuesAsString("failure");
        if (!failures.isEmpty()) {
            throw new IOException("A batch failed. " + failures.get(0));
        }
        String status = trial.path("status").asString();
        spec.commandLine()
                .getOut()
                .println(
                        json
                                ? trial.toString()
                                : "%s: %s%npage          %s"
                                        .formatted(
                                                status.equals("ACCEPTED") && trial.has("deniedBecause")
                                                        ? "ACCEPTED, then denied"
                                                        : status,
                                                trial.path("reason").asString(),
                                                server.page(path)));
        return status.equals("ACCEPTED") && !trial.has("stoppedBy") && !trial.has("deniedBecause")
                ? Commands.YES
                : status.equals("OPEN") ? Commands.PENDING : Commands.NO;
    }

    private void add(String path, JsonNode trial) throws IOException, InterruptedException {
        Map<String, String> parameters = reading.parameters(spec, trial.path("request"), server);
        trial.path("parameters").forEachEntry((name, value) -> parameters.putIfAbsent(name, value.asString()));
        String dataset = log.upload(parameters, server, spec.commandLine().getErr());
        String digest = digestOf(dataset);
        JsonNode last = trial.path("batches").path(trial.path("batches").size() - 1);
        if (last.isMissingNode() || !digestOf(last.path("datasetId").asString()).equals(digest)) {
            server.post(path + "/batches", ServiceClient.JSON.createObjectNode().put("datasetId", dataset));
        } else {
            spec.commandLine().getErr().println("These rows are the trial's last batch already, and count once.");
        }
    }

    private String digestOf(String dataset) throws IOException, InterruptedException {
        return ServiceClient.JSON
                .readTree(server.get("datasets/" + dataset, Map.of()))
                .path("sha256")
                .asString();
    }
}
