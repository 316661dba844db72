package dev.surety.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Where today's answer differs from a release's on purpose, because that one was not sound or could be tighter. */
final class Corrections {
    /** Certificates that the second release decided against what their logs show, with what the gate now says of each. */
    static final Map<String, String> DOUBTED = Map.of(
            "timed-replay", "so the logger knew more than the state",
            "flow-seen-to-change", "The actions' shares change over time");

    /** These were always needed, and are now listed. */
    private static final Set<String> NEW_PREMISES =
            Set.of("LOGGER_READS_STATE", "ROWS_FIXED", "NONE_GOES_ON", "COVARIATES");

    private static final String BOUNDS =
            "/looks/.*|/rowsNeeded.*|/certificate/(improvement|guardrails|margin|assumptions).*";

    /** In these steps, features now serve as covariates. That is another test, so it is charged. */
    private static final Pattern WITH_COVARIATES =
            Pattern.compile("again (rules-(on-features|random|empty-action)|learned-(over-)?rules"
                    + "|guardrail-((metric|segment)(-fails)?|no-range))");

    private static final String NARROWED =
            "/certificate/(improvement|relativeImprovement|guardrails|candidateReturn|baselineReturn|lossBound|advice).*|.*/riskSpent.*";

    private static final String CHARGED_AGAIN = ".*/riskSpent was 0.05, and is 0.1";

    /** For each other step whose answer has changed, the fields that may differ. */
    private static final Map<String, String> CHANGED = Map.ofEntries(
            // A Markov check that is named against the propensities is CONDITIONAL.
            Map.entry("again timed-replay", "/certificate/(guarantee|assumptions).*"),
            // A split that changes over time is a finding, whatever the outcomes do.
            Map.entry("again flow-seen-to-change", "/certificate/.*"),
            // An outside model's draws have a guess.
            Map.entry("again outside-probability", "/certificate/improvement/lowerBound.*"),
            // A guardrail holds exactly on a segment that the candidate leaves alone.
            Map.entry("again guardrail-learned", "/certificate/guardrails/1/lowerBound.* and is 0.0|" + CHARGED_AGAIN),
            // Features that turn out to predict nothing leave the bounds as they were, but it was another test.
            Map.entry("again standard-guarded", CHARGED_AGAIN),
            Map.entry("gate on standard-guarded", CHARGED_AGAIN),
            // A running trial's goals share its risk.
            Map.entry("further batch of trial-guarded", BOUNDS),
            Map.entry("further batch of trial-guarded-open", BOUNDS),
            Map.entry("again trial-guarded", BOUNDS),
            Map.entry("again trial-guarded-open", BOUNDS),
            Map.entry("again trial-guardrail-broken", BOUNDS));

    /** The release took batches that were dated in 2099. Its own trial goes on, and a new one refuses them. */
    private static final Map<String, JsonNode> CORRECTED =
            Map.of("again trial-dated-later", Api.JSON.valueToTree(Map.of("status", 422)));

    /** The release's advice listed the pairs that were logged most, even where the policies agree. */
    private static final List<String> CORRECTED_FIELDS = List.of("lacking");

    private Corrections() {}

    /** Returns the part of a released answer that still binds. */
    static JsonNode expected(String step, JsonNode released) {
        return JsonComparison.without(CORRECTED_FIELDS, Wording.binding(CORRECTED.getOrDefault(step, released)));
    }

    /** Asserts that a step's answer differs only as listed, and does differ if it is listed. */
    static void assertOnlyListed(String step, List<String> differences) {
        String allowed = WITH_COVARIATES.matcher(step).matches() ? NARROWED : CHANGED.get(step);
        if (allowed != null) {
            assertThat(differences)
                    .as(step)
                    .isNotEmpty()
                    .filteredOn(text -> !text.matches(allowed))
                    .isEmpty();
        } else {
            assertThat(differences).as(step).isEmpty();
        }
    }

    static JsonNode withoutNewPremises(JsonNode answer) {
        JsonNode copy = answer.deepCopy();
        if (copy.at("/certificate/assumptions") instanceof ArrayNode premises) {
            premises.removeIf(
                    premise -> NEW_PREMISES.contains(premise.get("code").asString()));
        }
        return copy;
    }
}
