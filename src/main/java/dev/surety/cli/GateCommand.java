package dev.surety.cli;

import dev.surety.gate.Gate;
import dev.surety.policy.PolicyTable;
import dev.surety.table.BadTableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.commons.codec.digest.DigestUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(name = "gate", description = "Asks whether a policy may be deployed.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class GateCommand implements Callable<Integer> {

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--policy",
            required = true,
            description = "The policy to deploy: its SHA-256, or its canonical file.")
    private String policy;

    @Option(
            names = "--baseline",
            required = true,
            description = "The policy that runs now: its SHA-256, or a file as it was uploaded.")
    private String baseline;

    @Option(
            names = "--term",
            paramLabel = "NAME=VALUE",
            description = "minConfidence, minImprovement, guarantees, maxAge or maxRiskSpent.")
    private Map<String, String> terms = new LinkedHashMap<>();

    @Option(names = "--json", description = "Print the answer as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        // What is about to be deployed must be the certified bytes themselves.
        terms.put(
                "policy",
                policy.matches(Gate.DIGEST) ? policy : DigestUtils.sha256Hex(Files.readAllBytes(Path.of(policy))));
        terms.put("baseline", baseline.matches(Gate.DIGEST) ? baseline : canonicalDigest(Path.of(baseline)));
        JsonNode answer = ServiceClient.JSON.readTree(server.get("gate", terms));
        String decision = answer.path("decision").asString("DENY");
        spec.commandLine()
                .getOut()
                .println(
                        json
                                ? answer.toString()
                                : decision + ": " + answer.path("reason").asString(""));
        if (decision.equals("DENY") && !policy.matches(Gate.DIGEST) && !answer.has("certificationId")) {
            spec.commandLine()
                    .getErr()
                    .println("The policy's file must be the exact one, and not a download for spreadsheets.");
        }
        return decision.equals("ALLOW") ? Commands.YES : decision.equals("PENDING") ? Commands.PENDING : Commands.NO;
    }

    private static String canonicalDigest(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return PolicyTable.read(in).sha256();
        } catch (BadTableException e) {
            throw new IOException(
                    file + " cannot be read without upload parameters, so give its SHA-256. " + e.getMessage(), e);
        }
    }
}
