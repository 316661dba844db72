package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.surety.certification.GuardrailResult;
import dev.surety.certification.MetricResult;
import dev.surety.engine.mdp.Figures;
import dev.surety.internal.question.Premise;
import dev.surety.internal.report.RolloutSteps;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(name = "certify", description = "Uploads the files, and waits for the verdict.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class CertifyCommand implements Callable<Integer> {

    private static final String CAPPED_RULES = "/advice/cappedRules";

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Mixin
    private LogSource log;

    @Option(names = "--model", description = "In place of a log: a model.")
    private @Nullable Path model;

    @CommandLine.Mixin
    private QuestionOptions question;

    @CommandLine.Mixin
    private LogOptions reading;

    @Option(
            names = "--policy-out",
            description = "Where to save the certified policy, which on a REJECT is the baseline.")
    private @Nullable Path policyOut;

    @Option(
            names = "--capped-out",
            description = "Where to save the capped rules, if a REJECT advises some. They are not certified.")
    private @Nullable Path cappedOut;

    @Option(names = "--evidence-out", description = "Where to save the evidence archive.")
    private @Nullable Path evidenceOut;

    @Option(names = "--json", description = "Print the certification as JSON.")
    private boolean json;

    @CommandLine.Mixin
    private ServiceClient server;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        ObjectNode request = request(err);
        JsonNode job = server.follow("certifications", server.post("certifications", request), err);
        String path = "certifications/" + job.path("id").asString();
        JsonNode certificate = job.path("certificate");
        if (policyOut != null) {
            Files.write(
                    policyOut,
                    server.get("policies/" + certificate.path("policyId").asString() + "/content", Map.of()));
            if (!certificate.path("verdict").asString().equals("ACCEPT")) {
                err.println("warning: The verdict is REJECT, so " + policyOut
                        + " holds the baseline, and not the new policy.");
            }
        }
        if (cappedOut != null) {
            saveCapped(certificate, cappedOut, err);
        }
        if (evidenceOut != null) {
            Files.write(evidenceOut, server.get(path + "/evidence", Map.of()));
        }
        server.warnOf(certificate, err);
        spec.commandLine().getOut().println(json ? job.toString() : summary(request, job, certificate));
        return certificate.path("verdict").asString().equals("ACCEPT") ? Commands.YES : Commands.NO;
    }

    private static void saveCapped(JsonNode certificate, Path file, PrintWriter err) throws IOException {
        JsonNode rules = certificate.at(CAPPED_RULES);
        if (rules.isString()) {
            Files.writeString(file, rules.asString());
        } else {
            err.println("No capped rules are advised, so nothing was written to " + file + ".");
        }
    }

    private ObjectNode request(PrintWriter err) throws IOException, InterruptedException {
        if (log.isGiven(spec) == (model != null)) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(), "Give exactly one of --log, --jdbc and --model.");
        }
        ObjectNode request = question.request(spec);
        Map<String, String> parameters = reading.parameters(spec, request, server);
        question.policies.score().ifPresent(column -> parameters.putIfAbsent("scores", column));
        if (model == null) {
            request.put("datasetId", log.upload(parameters, server, err));
        } else {
            request.put("modelId", server.upload("models", model, parameters, err));
        }
        question.addPolicies(request, server, err);
        return request;
    }

    private String summary(JsonNode request, JsonNode job, JsonNode certificate)
            throws IOException, InterruptedException {
        return Stream.of(
                        certificate.path("verdict").asString() + " ("
                                + certificate.path("guarantee").asString() + "): "
                                + certificate.path("reason").asString(),
                        certificate.at("/advice/summary").asString(""),
                        remedies(certificate),
                        cappedRules(certificate),
                        rollout(job),
                        reach(certificate),
                        candidate(certificate),
                        estimate(certificate),
                        upperBound(certificate),
                        inTheFile(certificate),
                        affected(certificate),
                        certificate
                                .path("guardrails")
                                .valueStream()
                                .map(CertifyCommand::guardrail)
                                .collect(joining(System.lineSeparator())),
                        learnedRules(certificate),
                        "risk spent    "
                                + Figures.brief(certificate.path("riskSpent").asDouble()),
                        "certification " + job.path("id").asString(),
                        model == null
                                ? "dataset       " + request.path("datasetId").asString()
                                : "model         " + request.path("modelId").asString(),
                        "policy        " + certificate.path("policySha256").asString(),
                        "baseline      " + certificate.path("baselineSha256").asString(),
                        gateCommand(certificate),
                        "page          "
                                + server.page("certifications/" + job.path("id").asString()))
                .filter(line -> !line.isEmpty())
                .collect(joining(System.lineSeparator()));
    }

    /** Returns the command that asks the gate about an ACCEPT, and nothing for a REJECT. */
    static String gateCommand(JsonNode certificate) {
        if (!certificate.path("verdict").asString().equals("ACCEPT")) {
            return "";
        }
        return "to gate       surety gate "
                + (certificate.has("artifactSha256")
                        ? "--artifact " + certificate.path("artifactSha256").asString()
                        : "--policy " + certificate.path("policySha256").asString())
                + " --baseline " + certificate.path("baselineSha256").asString()
                + (certificate.has("standard")
                        ? " --standard " + certificate.path("standard").asString()
                        : "");
    }

    /** The reason is printed as it was signed, in the words of REST, so the remedies that need a flag are given again. */
    private static String remedies(JsonNode certificate) {
        return certificate.path("assumptions").findValuesAsString("code").stream()
                .flatMap(code -> Premise.of(code).flatMap(Premise::remedy).stream())
                .filter(remedy -> !remedy.in(FlagWording.LOG).equals(remedy.toString()))
                .map(remedy -> "to do         " + remedy.in(FlagWording.LOG))
                .distinct()
                .collect(joining(System.lineSeparator()));
    }

    private String learnedRules(JsonNode certificate) throws IOException, InterruptedException {
        if (!hasLearnedRules(certificate)) {
            return "";
        }
        String path = "policies/" + certificate.path("policyId").asString() + "/content";
        return block("rules         ", new String(server.get(path, Map.of()), UTF_8));
    }

    private String cappedRules(JsonNode certificate) {
        JsonNode rules = certificate.at(CAPPED_RULES);
        if (!rules.isString()) {
            return "";
        }
        return "%s%nto do         %s. That is a new test, which spends a risk of its own."
                .formatted(
                        block("capped rules  ", rules.asString()),
                        cappedOut == null
                                ? "Save these rules, as --capped-out does, and run this again with them as --candidate"
                                : "Run this again with --candidate " + cappedOut);
    }

    private static String rollout(JsonNode job) {
        JsonNode advised = job.at("/certificate/advice/rollout");
        if (advised.isMissingNode() || advised.isNull()) {
            return "";
        }
        RolloutSteps steps = new RolloutSteps(
                job.path("id").asString(),
                advised.path("share").asDouble(),
                advised.path("gain").asDouble());
        return String.join(
                System.lineSeparator(),
                "to plan       " + steps.plan(),
                "to run        " + steps.export(),
                "then          Certify its log as this one. Leave out what you said of the logger, and add "
                        + steps.flagsToCertify());
    }

    private static String block(String heading, String file) {
        return file.lines().collect(joining(System.lineSeparator() + " ".repeat(heading.length()), heading, ""));
    }

    /** Learned rules are printed in full, and the baseline is no new policy. */
    private static String candidate(JsonNode certificate) {
        return certificate.path("candidateSha256").equals(certificate.path("baselineSha256"))
                        || hasLearnedRules(certificate)
                ? ""
                : "new policy    " + certificate.path("candidateName").asString();
    }

    private static boolean hasLearnedRules(JsonNode certificate) {
        return certificate.path("method").asString().equals("LEARNED_RULES")
                && certificate.path("verdict").asString().equals("ACCEPT");
    }

    private static String reach(JsonNode certificate) {
        if (certificate.has("horizon")) {
            return "horizon       " + certificate.path("horizon").asInt();
        }
        return certificate.has("eachDecision") ? "judged        each decision by its own reward" : "";
    }

    private static String upperBound(JsonNode certificate) {
        return certificate.has("upperBound")
                ? "at most       "
                        + Figures.atMost(certificate.path("upperBound").asDouble())
                : "";
    }

    private static String affected(JsonNode certificate) {
        JsonNode share = certificate.path("shareAffected");
        boolean perDecision = certificate.has("eachDecision")
                || certificate.path("assumptions").findValuesAsString("code").contains(Premise.SINGLE_DECISIONS.name());
        return share.isNumber()
                ? "affects       " + Figures.brief(100 * share.asDouble())
                        + (perDecision ? "% of decisions" : "% of episodes")
                : "";
    }

    private static String guardrail(JsonNode node) {
        GuardrailResult result = ServiceClient.JSON.treeToValue(node, GuardrailResult.class);
        MetricResult shown = MetricResult.of(result, "reward");
        return "guardrail     %s %s, with a change of %s. It must be %s"
                .formatted(
                        shown.name(),
                        result.holds() ? "holds" : "fails",
                        shown.change().interval(),
                        shown.needed());
    }

    /** Returns each arm's plain mean and count, as a spreadsheet shows them. */
    private static String inTheFile(JsonNode certificate) {
        return Stream.of("baseline", "candidate")
                .filter(side -> certificate.has(side + "Observed"))
                .map(side -> "in the file   %s: a mean of %s, n = %s"
                        .formatted(
                                nameOf(certificate, side),
                                Figures.brief(certificate
                                        .at("/" + side + "Observed/mean")
                                        .asDouble()),
                                Figures.count(certificate
                                        .at("/" + side + "Observed/count")
                                        .asLong())))
                .distinct()
                .collect(joining(System.lineSeparator()));
    }

    /** Rules are too long to stand in front of a figure. */
    private static String nameOf(JsonNode certificate, String side) {
        String name = certificate.path(side + "Name").asString();
        return !name.contains("; otherwise ") ? name : side.equals("baseline") ? "the baseline" : "the new policy";
    }

    private static String estimate(JsonNode certificate) {
        JsonNode share = certificate.path("relativeImprovement");
        return "estimate      "
                + Figures.brief(certificate.at("/improvement/estimate").asDouble())
                + (share.isNumber() ? " (" + Figures.change(share.asDouble()) + ")" : "");
    }
}
