package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(name = "plan", description = "Says how many episodes a rollout needs. It spends no risk.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins.
final class PlanCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--gain", description = "The gain that is hoped for, for each episode.")
    private @Nullable Double gain;

    @Option(
            names = "--relative-gain",
            paramLabel = "SHARE",
            description = "In its place: as a share of today's return, as in 0.05.")
    private @Nullable Double relativeGain;

    @Option(
            names = "--reward-range",
            split = ",",
            paramLabel = "MIN,MAX",
            hideParamSyntax = true,
            description = "The least and the most that one decision can earn.")
    private double @Nullable [] rewardRange;

    @Option(names = "--baseline-mean", paramLabel = "MEAN", description = "Without a log: today's mean return.")
    private @Nullable Double baselineMean;

    @Option(
            names = "--standard-deviation",
            paramLabel = "DEVIATION",
            description = "Without a log: that return's. A conversion needs none.")
    private @Nullable Double standardDeviation;

    @Option(
            names = "--certification",
            paramLabel = "ID",
            description = "Takes the log of today's policy, the policies and the question from this one.")
    private @Nullable String certification;

    @CommandLine.Mixin
    private LogSource log;

    @CommandLine.Mixin
    private LogOptions reading;

    @CommandLine.Mixin
    private PolicyOptions policies;

    @Option(names = "--horizon", paramLabel = "STEPS", description = "For episodes: how many steps count.")
    private @Nullable Integer horizon;

    @Option(names = "--discount", description = "From 0 to 1, and 1 by default beside --horizon.")
    private @Nullable Double discount;

    @Option(
            names = "--rollout-share",
            paramLabel = "SHARE",
            description = "The share that is to get the candidate. 0.5 by default.")
    private @Nullable Double rolloutShare;

    @Option(names = "--trial", description = "The rollout will feed a trial, which needs more.")
    private boolean trial;

    @Option(names = "--set", paramLabel = "FIELD=NUMBER", description = "power, confidence or margin, as in power=0.8.")
    private Map<String, Double> fields = new LinkedHashMap<>();

    @Option(names = "--json", description = "Print the forecast as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        ObjectNode request = certification == null ? ServiceClient.JSON.createObjectNode() : questionOf(certification);
        BiConsumer<String, @Nullable Number> give = (field, value) -> {
            if (value != null) {
                request.putPOJO(field, value);
            }
        };
        give.accept("gain", gain);
        give.accept("relativeGain", relativeGain);
        give.accept("baselineMean", baselineMean);
        give.accept("standardDeviation", standardDeviation);
        give.accept("horizon", horizon);
        give.accept("discount", discount);
        give.accept("rolloutShare", rolloutShare);
        fields.forEach(give);
        QuestionOptions.addRange(rewardRange, request.put("trial", trial), spec);
        upload(request);
        JsonNode forecast = server.post("forecasts", request);
        spec.commandLine()
                .getOut()
                .println(json ? forecast.toString() : forecast.path("summary").asString());
        return Commands.YES;
    }

    private void upload(ObjectNode request) throws IOException, InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        boolean namesPolicies = policies.isGiven() || (log.isGiven(spec) && certification == null);
        if (namesPolicies) {
            policies.fault().ifPresent(fault -> {
                throw new CommandLine.ParameterException(spec.commandLine(), fault);
            });
            policies.addTo(request, server, err);
        }
        if (log.isGiven(spec)) {
            Map<String, String> parameters = reading.parameters(spec, request, server);
            policies.score().ifPresent(column -> parameters.putIfAbsent("scores", column));
            request.put("datasetId", log.upload(parameters, server, err));
        }
    }

    /** The certificate has the candidate, the range and the margin even where the request left them to the service. */
    private ObjectNode questionOf(String id) throws IOException, InterruptedException {
        JsonNode job =
                ServiceClient.JSON.readTree(server.get("certifications/" + URLEncoder.encode(id, UTF_8), Map.of()));
        ObjectNode request = ServiceClient.JSON.createObjectNode();
        for (String field : List.of(
                "datasetId",
                "baselinePolicyId",
                "candidatePolicyId",
                "horizon",
                "discount",
                "rewardRange",
                "confidence",
                "margin")) {
            Stream.of("request", "certificate")
                    .map(part -> job.path(part).path(field))
                    .filter(value -> !value.isMissingNode() && !value.isNull())
                    .findFirst()
                    .ifPresent(value -> request.set(field, value));
        }
        return request;
    }
}
