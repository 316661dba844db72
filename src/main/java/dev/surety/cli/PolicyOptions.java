package dev.surety.cli;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.ingest.policy.PolicyFiles;
import dev.surety.upload.FileOptions;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.node.ObjectNode;

/** The ways to give a request's policies on the command line. */
final class PolicyOptions {
    @Option(names = "--baseline", description = "The policy that runs today: a table, or rules.")
    private @Nullable Path baseline;

    @Option(
            names = "--baseline-action",
            paramLabel = "ACTION",
            description = "In place of a file: today everyone gets this action.")
    private @Nullable String baselineAction;

    @Option(
            names = "--candidate",
            paramLabel = "<candidate>",
            description = "A policy to check instead of proposing one. compare takes several.")
    private List<Path> candidates = new ArrayList<>();

    @Option(
            names = "--candidate-action",
            paramLabel = "ACTION",
            description = "In place of a file: everyone is to get this action. compare takes several.")
    private List<String> candidateActions = new ArrayList<>();

    @Option(names = "--artifact", description = "In place of a file: a model that Surety cannot run, or its SHA-256.")
    private @Nullable String artifact;

    @Option(names = "--action-column", paramLabel = "COLUMN", description = "The log's column of that model's choices.")
    private @Nullable String actionColumn;

    @Option(
            names = "--probability-column",
            paramLabel = "COLUMN",
            description = "Or that of its probability of each logged action.")
    private @Nullable String probabilityColumn;

    @Option(names = "--policy-map", paramLabel = "NAME=VALUE", description = "An upload parameter for the policies.")
    private Map<String, String> mapping = new LinkedHashMap<>();

    /** Returns what is wrong with the options, if anything. */
    Optional<String> fault() {
        return fault(false);
    }

    /** @param compares whether there may be several candidates */
    Optional<String> fault(boolean compares) {
        if (given(baseline, baselineAction) != 1) {
            return Optional.of("Give exactly one of --baseline and --baseline-action.");
        } else if (!compares && candidateCount() > 1) {
            return Optional.of("Give at most one of --candidate, --candidate-action and --artifact.");
        }
        return given(actionColumn, probabilityColumn) == given(artifact)
                ? Optional.empty()
                : Optional.of("--artifact goes with exactly one of --action-column and --probability-column.");
    }

    /** Returns whether any policy is named. */
    boolean isGiven() {
        return given(baseline, baselineAction) + candidateCount() > 0;
    }

    /** Returns the column that the log must keep for an external candidate. */
    Optional<String> score() {
        return Optional.ofNullable(actionColumn != null ? actionColumn : probabilityColumn);
    }

    /** Uploads the policies. A single candidate goes into candidatePolicyId, and several into candidatePolicyIds. */
    void addTo(ObjectNode request, ServiceClient server, PrintWriter err) throws IOException, InterruptedException {
        request.put("baselinePolicyId", upload(baseline, baselineAction, server, err));

        List<String> ids = new ArrayList<>();
        for (Path file : candidates) {
            ids.add(upload(file, null, server, err));
        }
        for (String action : candidateActions) {
            ids.add(upload(null, action, server, err));
        }
        if (artifact != null) {
            ObjectNode external = ServiceClient.JSON
                    .createObjectNode()
                    .put("name", FileOptions.nameFrom(new File(artifact).getName()))
                    .put("artifactSha256", Commands.digestOf(artifact))
                    .put(actionColumn != null ? "actionColumn" : "probabilityColumn", score().orElseThrow());
            ids.add(server.post("policies/external", external).path("id").asString());
        }
        if (ids.size() == 1) {
            request.put("candidatePolicyId", ids.get(0));
        } else {
            ids.forEach(id -> request.withArrayProperty("candidatePolicyIds").add(id));
        }
    }

    private long candidateCount() {
        return given(artifact) + candidates.size() + candidateActions.size();
    }

    String upload(@Nullable Path file, @Nullable String action, ServiceClient server, PrintWriter err)
            throws IOException, InterruptedException {
        if (file != null) {
            return server.upload("policies", file, mapping, err);
        }
        byte[] rule = PolicyFiles.fileFor(requireNonNull(action));
        return server.upload(
                "policies", "always " + action, HttpRequest.BodyPublishers.ofByteArray(rule), Map.of(), err);
    }

    private static long given(@Nullable Object... options) {
        return Arrays.stream(options).filter(Objects::nonNull).count();
    }
}
