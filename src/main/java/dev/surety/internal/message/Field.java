package dev.surety.internal.message;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;

/** Something that a caller sets in a request. This is the only place below the service that knows its name in REST. */
public enum Field {
    DATASET("datasetId"),
    MODEL("modelId"),
    BASELINE("baselinePolicyId"),
    CANDIDATE("candidatePolicyId"),
    CANDIDATES("candidatePolicyIds"),
    CANDIDATE_SAW_DATA("candidateSawData"),
    METHOD("method"),
    CHECK("check"),
    DISCOUNT("discount"),
    HORIZON("horizon"),
    EACH_DECISION("eachDecision"),
    MARGIN("margin"),
    RELATIVE_MARGIN("relativeMargin"),
    BASELINE_RETURN("baselineReturn"),
    REWARD_RANGE("rewardRange"),
    RETURN_RANGE("returnRange"),
    INITIAL_DISTRIBUTION("initialDistribution"),
    AVAILABLE_ACTIONS("availableActions"),
    UNCERTAINTY_ERROR("uncertainty/error"),
    UNCERTAINTY_SET("uncertainty/set"),
    REWARDS("rewards"),
    LOGGING_POLICY("loggingPolicyId"),
    LOGGED_BY_BASELINE("loggedByBaseline"),
    LOGGER_ADAPTED("loggerAdapted"),
    MIN_PROPENSITY("minPropensity"),
    EVEN_SPLIT("evenSplit"),
    ROLLOUT_SHARE("rolloutShare"),
    GAIN("gain"),
    RELATIVE_GAIN("relativeGain"),
    BASELINE_MEAN("baselineMean"),
    STANDARD_DEVIATION("standardDeviation"),
    WAIVE("waive"),
    PERIOD("period"),
    PER("per"),
    GUARDRAILS("guardrails"),
    GUARDRAIL_METRIC("metric"),
    GUARDRAIL_RANGE("range"),
    GUARDRAIL_SEGMENT("where");

    private final String path;

    Field(String path) {
        this.path = path;
    }

    /** Returns the field with this {@link #path}, if there is one. */
    public static Optional<Field> at(String path) {
        return Arrays.stream(values()).filter(field -> field.path.equals(path)).findFirst();
    }

    /** Returns the field's place in a REST request, with nested names joined by slashes. */
    public String path() {
        return path;
    }

    /** Returns whether a guardrail has a field of this name too. */
    public boolean belongsToGuardrail() {
        return EnumSet.of(GUARDRAIL_METRIC, GUARDRAIL_RANGE, GUARDRAIL_SEGMENT, MARGIN, RETURN_RANGE, PER)
                .contains(this);
    }

    /** Returns the field with a value, for a sentence that tells the caller to set it. */
    public Message.Part is(Object value) {
        return new Message.Setting(this, value.toString());
    }
}
