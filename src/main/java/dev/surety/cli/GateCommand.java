package dev.surety.cli;

import static java.util.Objects.requireNonNull;

import dev.surety.gate.Gate;
import dev.surety.internal.ingest.Bins;
import dev.surety.internal.ingest.policy.PolicyFiles;
import dev.surety.internal.json.StoredJson;
import dev.surety.policy.PolicyMapping;
import dev.surety.table.BadTableException;
import dev.surety.table.Hints;
import dev.surety.upload.FileOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(name = "gate", description = "Asks whether a policy may be deployed.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class GateCommand implements Callable<Integer> {

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--policy", description = "The policy to deploy: its SHA-256, or any file that uploads to it.")
    private @Nullable String policy;

    @Option(
            names = "--policy-action",
            paramLabel = "ACTION",
            description = "In its place: everyone is to get this action.")
    private @Nullable String policyAction;

    @Option(names = "--artifact", description = "In its place, an external policy's file, or the SHA-256 of that.")
    private @Nullable String artifact;

    @Option(names = "--baseline", description = "The policy that runs now: its SHA-256, or a file as it was uploaded.")
    private @Nullable String baseline;

    @Option(
            names = "--baseline-action",
            paramLabel = "ACTION",
            description = "In its place: everyone gets this action today.")
    private @Nullable String baselineAction;

    @Option(
            names = "--baseline-artifact",
            description = "In its place, an external policy's file, or the SHA-256 of that.")
    private @Nullable String baselineArtifact;

    @Option(
            names = "--policy-map",
            paramLabel = "NAME=VALUE",
            description = "An upload parameter for the policies' files.")
    private Map<String, String> mapping = new LinkedHashMap<>();

    @Option(names = "--standard", description = "The name of a standard that the certificate must meet.")
    private @Nullable String standard;

    @Option(
            names = "--term",
            paramLabel = "NAME=VALUE",
            description = "standard, minConfidence, minImprovement, guarantees, maxAge, maxDataAge or maxRiskSpent.")
    private Map<String, String> terms = new LinkedHashMap<>();

    @Option(names = "--json", description = "Print the answer as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (Stream.of(policy, policyAction, artifact).filter(Objects::nonNull).count() != 1
                || Stream.of(baseline, baselineAction, baselineArtifact)
                                .filter(Objects::nonNull)
                                .count()
                        != 1) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(),
                    "Give one of --policy, --policy-action and --artifact, and one of --baseline, --baseline-action and --baseline-artifact.");
        }
        if (standard != null && !standard.equals(terms.computeIfAbsent("standard", name -> standard))) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(), "--standard and --term name different standards.");
        }
        if (baseline != null) {
            terms.put("baseline", digestOf(baseline));
        } else if (baselineAction != null) {
            terms.put("baseline", digestOfAlways(baselineAction));
        } else {
            terms.put("baselineArtifact", Commands.digestOf(requireNonNull(baselineArtifact)));
        }
        JsonNode answer = policy != null
                ? askAbout(policy)
                : policyAction != null
                        ? ask("policy", digestOfAlways(policyAction))
                        : ask("artifact", Commands.digestOf(requireNonNull(artifact)));
        String decision = answer.path("decision").asString("DENY");
        spec.commandLine()
                .getOut()
                .println(
                        json
                                ? answer.toString()
                                : decision + ": " + answer.path("reason").asString(""));

        return decision.equals("ALLOW") ? Commands.YES : decision.equals("PENDING") ? Commands.PENDING : Commands.NO;
    }

    /**
     * Asks about the policy that a file uploads to. The file that the service saved is a policy's own spelling, even where an upload
     * would read it otherwise or not at all, so its bytes are asked about if nothing is known of that policy.
     */
    private JsonNode askAbout(String option) throws IOException, InterruptedException {
        String ofBytes = Commands.digestOf(option);
        String read;
        try {
            read = digestOf(option);
        } catch (IOException unreadable) {
            spec.commandLine().getErr().println("warning: " + unreadable.getMessage());
            read = ofBytes;
        }
        JsonNode answer = ask("policy", read);
        boolean unknown = answer.path("decision").asString("").equals("DENY")
                && !answer.has("certificationId")
                && !answer.has("failedTerm");
        return unknown && !read.equals(ofBytes) ? ask("policy", ofBytes) : answer;
    }

    private JsonNode ask(String term, String digest) throws IOException, InterruptedException {
        terms.put(term, digest);
        return ServiceClient.JSON.readTree(server.get("gate", terms));
    }

    /** The action is read from a file as an upload's is, so that 3.0 is 3 here too. */
    private static String digestOfAlways(String action) {
        return PolicyFiles.readAny(new ByteArrayInputStream(PolicyFiles.fileFor(action)))
                .sha256();
    }

    /** Returns a digest as it is, and reads a file as an upload would. */
    private String digestOf(String option) throws IOException {
        if (option.matches(Gate.DIGEST)) {
            return option;
        }
        Map<String, Object> given = new HashMap<>(mapping);
        given.computeIfPresent("bins", (name, bins) -> List.of(bins));
        String json = StoredJson.write(given);
        PolicyMapping columns = StoredJson.read(json, PolicyMapping.class);
        Hints hints = StoredJson.read(json, FileOptions.class).hints(columns.headers());
        try (InputStream in = Files.newInputStream(Path.of(option))) {
            return PolicyFiles.readAny(in, hints, Bins.parse(columns.bins())).sha256();
        } catch (BadTableException e) {
            throw new IOException(
                    option
                            + " cannot be read as a policy. Give its upload parameters with --policy-map, or give its SHA-256. "
                            + e.getMessage(),
                    e);
        }
    }
}
