package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.surety.internal.ingest.policy.PolicyFiles;
import dev.surety.platform.Ids;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "export",
        description = "Prints a policy in the form in which it runs: SQL, or flags for flagd.",
        sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class ExportCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--certification",
            paramLabel = "ID",
            description = "Takes the new policy, the baseline and the dataset from this one.")
    private @Nullable String certification;

    @Option(names = "--policy", description = "The policy: a file, or the id of an upload.")
    private @Nullable String policy;

    @Option(names = "--baseline", description = "The policy that runs today: a file, or the id of an upload.")
    private @Nullable String baseline;

    @Option(
            names = "--baseline-action",
            paramLabel = "ACTION",
            description = "In its place: today everyone gets this action.")
    private @Nullable String baselineAction;

    @Option(
            names = "--dataset",
            paramLabel = "ID",
            description = "The upload that gives the columns' names, bins and formulas.")
    private @Nullable String dataset;

    @Option(
            names = "--policy-map",
            paramLabel = "NAME=VALUE",
            description = "An upload parameter for the policies' files.")
    private Map<String, String> mapping = new LinkedHashMap<>();

    @Option(names = "--format", description = "sql, which is the default, flagd, or rules for the logger's file.")
    private @Nullable String format;

    @Option(names = "--dialect", description = "postgresql, which is the default, duckdb or trino.")
    private @Nullable String dialect;

    @Option(names = "--table", description = "The table that the SQL reads: decisions by default.")
    private @Nullable String table;

    @Option(names = "--unit", paramLabel = "COLUMN", description = "The column that names the episode or the unit.")
    private @Nullable String unit;

    @Option(names = "--step", paramLabel = "COLUMN", description = "The column that orders a unit's rows.")
    private @Nullable String step;

    @Option(
            names = "--rollout-share",
            paramLabel = "SHARE",
            description = "The share of the units that follows the policy.")
    private @Nullable String rolloutShare;

    @Option(names = "--salt", description = "Goes into every random choice.")
    private @Nullable String salt;

    @Option(names = "--explore", paramLabel = "CHANCE", description = "The chance of taking one of --actions evenly.")
    private @Nullable String explore;

    @Option(names = "--actions", description = "The actions to explore, separated by commas.")
    private @Nullable String actions;

    @Option(names = "--out", paramLabel = "FILE", description = "Writes the export to this file.")
    private @Nullable Path out;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if ((policy == null) == (certification == null) || (baseline != null && baselineAction != null)) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(),
                    "Give one of --policy and --certification, and at most one of --baseline and --baseline-action.");
        }
        Map<String, String> query = new LinkedHashMap<>();
        String id = policy != null ? idOf(policy) : takeFrom(requireNonNull(certification), query);
        BiConsumer<String, @Nullable String> give =
                (name, value) -> query.compute(name, (key, old) -> value == null ? old : value);
        give.accept(
                "baselinePolicyId",
                baseline != null
                        ? idOf(baseline)
                        : baselineAction == null
                                ? null
                                : server.upload(
                                        "policies",
                                        "always " + baselineAction,
                                        HttpRequest.BodyPublishers.ofByteArray(PolicyFiles.fileFor(baselineAction)),
                                        Map.of(),
                                        spec.commandLine().getErr()));
        give.accept("datasetId", dataset);
        give.accept("format", format);
        give.accept("dialect", dialect);
        give.accept("table", table);
        give.accept("unit", unit);
        give.accept("step", step);
        give.accept("rolloutShare", rolloutShare);
        give.accept("salt", salt);
        give.accept("explore", explore);
        give.accept("actions", actions);
        byte[] export = server.get("policies/" + id + "/export", query);
        if (out != null) {
            Files.write(out, export);
        } else {
            spec.commandLine().getOut().append(new String(export, UTF_8)).flush();
        }
        return Commands.YES;
    }

    /** Returns the id of a certification's new policy, and adds those of its baseline and its dataset to the query. */
    private String takeFrom(String id, Map<String, String> query) throws IOException, InterruptedException {
        JsonNode answer =
                ServiceClient.JSON.readTree(server.get("certifications/" + URLEncoder.encode(id, UTF_8), Map.of()));
        JsonNode certificate = answer.path("certificate");
        if (!certificate.hasNonNull("candidatePolicyId")) {
            throw new IOException("That certification has no certificate, and so no new policy.");
        } else if (certificate.hasNonNull("shadow")) {
            throw new IOException(
                    "Its policy keeps a shadow state, which an export cannot. Download the policy and its shadow model.");
        }
        for (String field : List.of("baselinePolicyId", "datasetId")) {
            Optional.ofNullable(answer.path("request").path(field).asString(null))
                    .ifPresent(value -> query.put(field, value));
        }
        return certificate.path("candidatePolicyId").asString();
    }

    private String idOf(String option) throws IOException, InterruptedException {
        return Ids.parse(option).isPresent()
                ? option
                : server.upload(
                        "policies", Path.of(option), mapping, spec.commandLine().getErr());
    }
}
