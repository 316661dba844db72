package dev.surety.certification;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.question.Margin;
import dev.surety.platform.web.NameFilter;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Says what to certify. This is stored as JSON, so fields may be added but never changed. */
@Schema(description = "What to certify. An unknown field is an error.", example = """
            {"datasetId": "019b3f0e-5b1c-7a52-9d37-6f1c1f0f6a10", "baselinePolicyId": "019b3f0e-5c40-7c0b-8a11-2a9d7c3e41b7", \
            "discount": 0.9, "rewardRange": {"min": 0, "max": 1}}""")
public record CertificationRequest(
        @Schema(description = "The log. Give this or modelId.") @Nullable
        String datasetId,

        @Schema(description = "The model. Give this or datasetId.") @Nullable
        String modelId,

        @Schema(description = "The policy that runs today.") @NotNull
        String baselinePolicyId,

        @Schema(
                description =
                        "What a reward one step later is worth. At 1, horizon or returnRange is required. A log of single decisions needs none, and an answer always has it.")
        @DecimalMin("0")
        @DecimalMax("1")
        @Nullable
        Double discount,

        @Schema(description = "How to propose a policy. AUTO by default.") @Nullable
        Method method,

        @Schema(description = "A policy to check instead of proposing one.") @Nullable
        String candidatePolicyId,

        @Schema(
                description =
                        "Whether the candidate was trained or picked with this data. True by default; false allows the checks that need less data.")
        @Nullable
        Boolean candidateSawData,

        @Schema(
                description =
                        "How to bound the improvement. WORST_CASE by default for the paper's five methods, and otherwise AUTO.")
        @Nullable
        Check check,

        @Schema(description = "The probability that the bounds hold. 0.95 by default.")
        @DecimalMin("0.5")
        @DecimalMax(value = "1", inclusive = false)
        @Nullable
        Double confidence,

        @Schema(
                description =
                        "ACCEPT needs improvement.lowerBound above this. 0 by default; a negative margin tests non-inferiority.")
        @DecimalMin("-1e100")
        @DecimalMax("1e100")
        @Nullable
        Double margin,

        @Schema(description = "The baseline's true return, if it is known. It makes the guarantee CONDITIONAL.")
        @DecimalMin("-1e100")
        @DecimalMax("1e100")
        @Nullable
        Double baselineReturn,

        @Valid @Nullable Interval rewardRange,
        @Valid @Nullable Interval returnRange,

        @Schema(
                description =
                        "Each start state's probability. If absent or empty, it comes from the episodes, or is uniform over a model's non-terminal states.")
        @Nullable
        Map<String, @Nullable Double> initialDistribution,

        @Valid @Nullable UncertaintyChoice uncertainty,

        @Schema(description = "What a log's rewards show. ESTIMATED by default.") @Nullable
        RewardKind rewards,

        @Schema(
                description =
                        "Whether the baseline made the logged decisions, so that it gives their propensities. False by default.")
        @Nullable
        Boolean loggedByBaseline,

        @Schema(description = "Whether the logger learned as it went. False by default.") @Nullable
        Boolean loggerAdapted,

        @Schema(
                description =
                        "For SPIBB: an action seen at most this often keeps the baseline's probability. 20 by default.")
        @Min(0)
        @Nullable
        Integer minVisits,

        @Schema(
                description =
                        "For SOFT_SPIBB: the error-weighted probability that each state may move. For COVERED: how bold to be. 1 by default.")
        @DecimalMin("0")
        @DecimalMax("1e100")
        @Nullable
        Double budget,

        @Schema(
                description =
                        "The largest error allowed in a value. 1e-6 by default. Where returns span less than 1, it is a share of that span.")
        @DecimalMin("1e-100")
        @DecimalMax("1e100")
        @Nullable
        Double tolerance,

        @Schema(
                description =
                        "Findings that shall not stop an ACCEPT. If one of them fires, the guarantee is CONDITIONAL.")
        @Nullable
        List<@NotNull FindingCode> waive,

        @Schema(
                description =
                        "For some states of a log, the only actions on offer there. The loss bound then covers no others. By default each state offers every action that is named anywhere.")
        @Nullable
        Map<String, @NotEmpty List<@NotNull String>> availableActions,

        @Schema(
                description =
                        "The policy that made the logged decisions, if it was one table. It gives the propensities.")
        @Nullable
        String loggingPolicyId,

        @Schema(
                description =
                        "The least probability that the logger ever gives an action on which the policies differ. It lets PAIRED prove more where propensities vary within a state.")
        @DecimalMin("1e-100")
        @DecimalMax("1")
        @Nullable
        Double minPropensity,

        @Schema(
                description =
                        "In place of margin: the margin as a share of the baseline's return, which must be positive. -0.02 is \"at most 2% worse\".")
        @DecimalMin("-1")
        @DecimalMax("1000")
        @Nullable
        Double relativeMargin,

        @Schema(
                description =
                        "Whether every decision was drawn with equal chances from the log's actions, as in a plain A/B test. It gives the propensities.")
        @Nullable
        Boolean evenSplit,

        @Schema(description = "For LEARNED_RULES: the most rules to learn. 8 by default.") @Min(1) @Max(50) @Nullable
        Integer maxRules,

        @Schema(description = "What must not suffer. An ACCEPT needs them all.") @Size(max = Guardrail.MOST) @Nullable
        List<@NotNull @Valid Guardrail> guardrails,

        @Schema(description = "A standard's name. It fills in the question, and a field that is weaker is refused.")
        @Size(max = 200)
        @Nullable
        String standard,

        @Schema(description = "The version of it that was applied, which is always the newest.") @Nullable
        Integer standardVersion,

        @Schema(
                description =
                        "For a trial only: the cycle of a dated log's traffic. It ends only on whole ones. 7d by default.")
        @Size(max = 50)
        @Nullable
        String period,

        @Schema(
                description =
                        "The return is that of an episode's first so many steps. It takes the place of returnRange, and discount is then 1 by default.")
        @Min(1)
        @Max(CertificationRequest.LONGEST_HORIZON)
        @Nullable
        Integer horizon,

        @Schema(
                description =
                        "Whether to ask for the average effect on each row's own reward, and not for an episode's return. Not with horizon or a discount above 0.")
        @Nullable
        Boolean eachDecision,

        @Schema(
                description =
                        "For a rollout: the chance that an episode had of getting the candidate. It needs a dataset with arm, and without armShare.")
        @DecimalMin(value = "0", inclusive = false)
        @DecimalMax(value = "1", inclusive = false)
        @Nullable
        Double rolloutShare,

        @Valid @Nullable Per per,

        @Schema(
                description =
                        "For a comparison only: the candidates. By default, each of the log's other actions for everyone.")
        @Size(max = CertificationRequest.MOST_CANDIDATES)
        @Nullable
        List<@NotNull String> candidatePolicyIds,

        @Schema(
                description = "A name for people, which lists show and filter by. It changes no digest and no risk.",
                example = "checkout-march")
        @Size(max = 200)
        @Pattern(regexp = NameFilter.PRINTABLE, message = NameFilter.NOT_PRINTABLE)
        @Nullable
        String name) {

    public static final int LONGEST_HORIZON = 100_000;
    public static final int MOST_CANDIDATES = 20;

    @Schema(name = "Uncertainty", description = "The set of processes over which worst cases are taken.")
    public record UncertaintyChoice(
            @Schema(description = "LIKELIHOOD by default.") @Nullable
            SetKind set,

            @Schema(description = "ANY_STATE by default.") @Nullable
            Support support,

            @Schema(
                    description =
                            "An L1 radius for every row. A model needs it unless it has an error column, which this overrides.")
            @DecimalMin("0")
            @DecimalMax("2")
            @Nullable
            Double error) {}

    /** Ranges and the initial distribution stay absent: filled in from the data and sent again, they would pass as declared. */
    public CertificationRequest withDefaults() {
        Margin.of(margin, relativeMargin);
        Method chosen = requireNonNullElse(method, Method.AUTO);
        UncertaintyChoice set = requireNonNullElse(uncertainty, new UncertaintyChoice(null, null, null));
        return new CertificationRequest(
                datasetId,
                modelId,
                baselinePolicyId,
                returnKind().discount(),
                chosen,
                candidatePolicyId,
                requireNonNullElse(candidateSawData, true),
                requireNonNullElse(check, chosen.defaultCheck()),
                requireNonNullElse(confidence, 0.95),
                relativeMargin == null ? requireNonNullElse(margin, 0.0) : null,
                baselineReturn,
                rewardRange,
                returnRange,
                // Generated Java clients send an empty map for one that was never set.
                initialDistribution == null || initialDistribution.isEmpty() ? null : initialDistribution,
                new UncertaintyChoice(
                        requireNonNullElse(set.set(), SetKind.LIKELIHOOD),
                        requireNonNullElse(set.support(), Support.ANY_STATE),
                        set.error()),
                requireNonNullElse(rewards, RewardKind.ESTIMATED),
                requireNonNullElse(loggedByBaseline, false),
                requireNonNullElse(loggerAdapted, false),
                requireNonNullElse(minVisits, 20),
                requireNonNullElse(budget, 1.0),
                requireNonNullElse(tolerance, 1e-6),
                waive == null || waive.isEmpty() ? null : waive,
                availableActions == null || availableActions.isEmpty() ? null : availableActions,
                loggingPolicyId,
                minPropensity,
                relativeMargin,
                Boolean.TRUE.equals(evenSplit) ? true : null,
                maxRules,
                Guardrail.normalised(guardrails),
                standard,
                standardVersion,
                period,
                horizon,
                returnKind().eachDecision() ? true : null,
                rolloutShare,
                per,
                compared().isEmpty() ? null : candidatePolicyIds,
                StringUtils.stripToNull(name));
    }

    public ReturnKind returnKind() {
        return ReturnKind.of(discount, horizon, eachDecision);
    }

    /** Returns the guardrails, which the request leaves out when there are none. */
    public List<Guardrail> guardrailsOrNone() {
        return requireNonNullElse(guardrails, List.of());
    }

    /** Returns the ids of a comparison's candidates. Generated Java clients send an empty list for one that was never set. */
    public List<String> compared() {
        return requireNonNullElse(candidatePolicyIds, List.of());
    }

    /** Returns how many states and actions the request lists. */
    public long entries() {
        return (initialDistribution == null ? 0 : initialDistribution.size())
                + (availableActions == null
                        ? 0
                        : availableActions.values().stream()
                                .mapToLong(actions -> 1L + actions.size())
                                .sum());
    }

    /** Returns a copy of the request with some fields replaced. */
    public CertificationRequest with(Map<String, ? extends @Nullable Object> fields) {
        ObjectNode all = StoredJson.read(StoredJson.write(this), ObjectNode.class);
        all.setAll(StoredJson.read(StoredJson.write(fields), ObjectNode.class));
        return StoredJson.read(StoredJson.write(all), CertificationRequest.class);
    }

    /** Returns the request without some fields. */
    public CertificationRequest without(String... fields) {
        ObjectNode all = StoredJson.read(StoredJson.write(this), ObjectNode.class);
        return StoredJson.read(StoredJson.write(all.remove(List.of(fields))), CertificationRequest.class);
    }
}
