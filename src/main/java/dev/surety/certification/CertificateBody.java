package dev.surety.certification;

import static java.util.Objects.requireNonNullElse;

import dev.surety.dataset.FindingBody;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A certificate as callers see it. This is stored as JSON, so fields may be added but never changed. A new one must be
 * nullable, since stored certificates lack it, and gets its value in {@link CertificateBodyBuilder}.
 */
@Schema(name = "Certificate", description = "A verdict, its bounds, and everything that they rest on.")
public record CertificateBody(
        Verdict verdict,

        @Schema(example = "With 95% confidence, the new policy's return exceeds the baseline's by at least 0.31.")
        String reason,

        @Schema(description = "The method that really proposed the candidate. Absent for an uploaded one.") @Nullable
        Method method,

        @Schema(description = "The check that really gave the bound.")
        Check check,

        @Schema(example = "0.95") double confidence,
        Guarantee guarantee,

        @Schema(description = "The request's. Absent on certificates of the first release.") @Nullable
        Double discount,

        @Schema(description = "The request's: returns are those of an episode's first so many steps.") @Nullable
        Integer horizon,

        @Schema(
                description =
                        "True if the figures are averages over decisions, each judged by its own reward, and otherwise absent.")
        @Nullable
        Boolean eachDecision,

        @Schema(description = "The request's: the figures are ratios of sums, to this metric.") @Nullable
        Per per,

        @Schema(description = "The standard that the request named.") @Nullable
        String standard,

        @Schema(description = "The log's last time, if it has dates.") @Nullable
        Instant dataUntil,

        @Schema(description = "Each one that was asked.") List<GuardrailResult> guardrails,
        LowerBound improvement,

        @Schema(
                description =
                        "A proven upper bound on the gain, at a risk of its own, wherever the deciding check has weights. It decides no ACCEPT.")
        @Nullable
        Double upperBound,

        @Schema(description = "Whether that upper bound is below 0.") @Nullable
        Boolean provedWorse,

        @Schema(
                description =
                        "The estimated gain as a share of the baseline's estimated return, where that is positive.",
                example = "0.04")
        @Nullable
        Double relativeImprovement,

        @Schema(
                description =
                        "The share of the logged episodes in which the policies differ at some step. Under eachDecision, the share of the decisions.",
                example = "0.2")
        @Nullable
        Double shareAffected,

        @Schema(
                description =
                        "Under relativeMargin, the margin that it came to. Absent if the baseline's return was not shown to be positive.")
        @Nullable
        Double margin,

        LowerBound candidateReturn,
        UpperBound baselineReturn,

        @Nullable ArmFigures candidateObserved,
        @Nullable ArmFigures baselineObserved,

        @Schema(
                description =
                        "The candidate in words: its action where there is just one, short rules in a line, or else its upload's name.",
                example = "b")
        @Nullable
        String candidateName,

        @Schema(description = "The baseline in the same way.", example = "control") @Nullable
        String baselineName,

        @Schema(
                description =
                        "In a comparison, the digests of all its candidates, this one included. They share the risk.")
        @Nullable
        List<String> comparedSha256,

        @Schema(description = "The most by which the certified policy can trail the true optimum.")
        double lossBound,

        @Schema(description = "The paper's loss bound. Only for a model with one reward a pair and a discount below 1.")
        @Nullable
        Double closedFormLossBound,

        @Schema(description = "The certified policy: the candidate on ACCEPT, the baseline on REJECT.")
        String policyId,

        String policySha256,
        String candidatePolicyId,
        String candidateSha256,
        String baselineSha256,

        @Schema(description = "The digest of the logging policy, if the request names one.") @Nullable
        String loggerSha256,

        @Schema(description = "The digest of the dataset or model, or of a trial's batches' digests.")
        String inputSha256,

        @Schema(description = "The trial that ended in this certificate.") @Nullable
        String trialId,

        @Schema(description = "The parameters that the dataset was read with, which say what its columns mean.")
        @Nullable
        Map<String, String> inputParameters,

        @Schema(description = "The digest of an external candidate's file.") @Nullable
        String artifactSha256,

        List<Premise> assumptions,
        Interval rewardRange,
        Interval returnRange,

        @Schema(
                description = "The risk of all distinct tests on this data so far, this one included.",
                example = "0.05")
        double riskSpent,

        @Nullable Help advice,

        @Schema(
                description =
                        "Evidence against a premise of the check. One that is not waived makes the verdict REJECT.")
        List<FindingBody> findings,

        @Schema(description = "Each finding, what else looks wrong, and the uploads' own warnings.")
        List<String> warnings,

        @Nullable Split riskSplit,
        @Nullable Shadow shadow,

        @Schema(description = "AUGMENTED_ROBUST's objective: the shadow's estimated return.") @Nullable
        Double shadowReturn,

        Effort solver) {
    /** The whole filter is among the assumptions. */
    private static final int LONGEST_FILTER_SHOWN = 300;

    public static final String FORMAT = "certificate/1";

    public CertificateBody {
        // One from before there were findings and guardrails has none stored.
        findings = requireNonNullElse(findings, List.of());
        guardrails = requireNonNullElse(guardrails, List.of());
    }

    /** Returns the file of capped rules that the advice gives, if it does. */
    public Optional<String> cappedRules() {
        return Optional.ofNullable(advice).map(Help::cappedRules);
    }

    /** Returns the rollout that the advice gives, if it does. */
    public Optional<Rollout> advisedRollout() {
        return Optional.ofNullable(advice).map(Help::rollout);
    }

    public boolean assumes(String code) {
        return assumptions.stream().anyMatch(premise -> premise.code().equals(code));
    }

    /** Returns the reason, with whom it is about. Earlier releases signed it without that, and their text stays to the letter. */
    public String scopedReason() {
        return verdict.accepts() ? scopeOf(reason, inputParameters) + reason : reason;
    }

    /** Makes the reason of an ACCEPT on a filtered log begin with the filter, unless it does already. */
    public static String scoped(String reason, @Nullable Map<String, String> inputParameters) {
        String scope = scopeOf(reason, inputParameters);
        return scope.isEmpty() ? reason : scope + StringUtils.uncapitalize(reason);
    }

    private static String scopeOf(String reason, @Nullable Map<String, String> inputParameters) {
        String opening = "Only where ";
        String filter = inputParameters == null ? null : inputParameters.get("where");
        return filter == null || reason.startsWith(opening)
                ? ""
                : opening + StringUtils.abbreviate(filter, LONGEST_FILTER_SHOWN) + ": ";
    }

    @Schema(description = "A proven lower bound, and the estimate, which never gives an ACCEPT.")
    public record LowerBound(double lowerBound, double estimate) {}

    @Schema(description = "A proven upper bound, and the estimate, which never decides a verdict.")
    public record UpperBound(double upperBound, double estimate) {}

    @Schema(name = "Assumption", description = "One thing that the guarantee rests on.")
    public record Premise(@Schema(example = "MARKOV") String code, String text) {}

    @Schema(name = "Advice", description = "What would help, on a REJECT. These are estimates.")
    public record Help(
            @Schema(
                    example =
                            "A gain of about 0.12 is in sight. About 4 times the data, or 8,000 decisions, would probably prove it.")
            String summary,

            double estimatedGain,

            @Schema(
                    description =
                            "How many times the present data would probably do. Absent if none would, and for a model.")
            @Nullable
            Double dataFactor,

            @Nullable Long transitionsNeeded,

            @Schema(description = "Where the lack of data costs most.")
            List<Gap> lacking,

            @Schema(
                    description =
                            "Where the candidate's rules may fire too often to be proved: the same with a cap, as a file to upload. Nothing is certified of them.")
            @Nullable
            String cappedRules,

            @Nullable Rollout rollout) {}

    @Schema(
            name = "RolloutAdvice",
            description = "Where more of the same log is unlikely ever to help: a rollout that would, 9 times in 10.")
    public record Rollout(
            @Schema(description = "Of the episodes, those that get the candidate.")
            double share,

            long episodesNeeded,

            @Schema(
                    description =
                            "The gain that this size is for: the estimate, or an example where the log gives none.")
            double gain) {}

    @Schema(name = "DataGap", description = "A state and action, with its share of all the uncertainty.")
    public record Gap(String state, String action, @Nullable Long visits, double share) {}

    @Schema(
            name = "RiskSplit",
            description =
                    "How the uncertainty set shared its risk among the rows and reward intervals that it read from the log.")
    public record Split(double risk, int rows, int intervals, double each) {}

    @Schema(description = "What a policy on states labelled real|shadow needs in order to run.")
    public record Shadow(String modelId, String modelSha256, Map<String, Double> initialDistribution) {}

    @Schema(name = "SolverEffort", description = "The seconds cover solving and checking, not loading or storing.")
    public record Effort(long iterations, double residual, double seconds) {}
}
