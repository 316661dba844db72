package dev.surety.internal.export;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.table.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * A policy, and how it is to run.
 *
 * @param baseline decides where the policy leaves it to the baseline, and in a rollout's other arm
 * @param dataset how the team's columns are read, or null if they go by the names in the rules
 */
public record Deployment(
        PolicyDefinition policy,
        @Nullable PolicyDefinition baseline,
        @Nullable SourceColumns dataset,
        Options options) {
    private static final int SALT_LENGTH = 16;

    /**
     * Holds the caller's options for an export.
     *
     * @param unit the columns that name an episode, or none for the dataset's
     * @param step the column that orders its rows, or null for the dataset's
     * @param explore the chance of taking one of the actions evenly, or 0
     */
    public record Options(
            List<String> unit,
            @Nullable String step,
            @Nullable Double rolloutShare,
            @Nullable String salt,
            double explore,
            List<String> actions) {
        public static final Options NONE = new Options(List.of(), null, null, null, 0, List.of());
    }

    /**
     * Validates the deployment.
     *
     * @throws Refusal if the policies cannot run outside Surety, or the chance of an action could not be told
     */
    public Deployment {
        if (policy instanceof ExternalPolicy || baseline instanceof ExternalPolicy) {
            throw new Refusal(
                    policy instanceof ExternalPolicy ? "id" : "baselinePolicyId",
                    "An outside model is known only by its scores, so it cannot be exported. Deploy its own file.");
        } else if (baseline instanceof Rules rules && rules.defers()) {
            throw new Refusal(
                    "baselinePolicyId", "The baseline has a rule without an action, which only a new policy may have.");
        } else if (baseline == null && options.rolloutShare() != null) {
            throw new Refusal("baselinePolicyId", "A rollout needs the policy of its other arm.");
        } else if (baseline == null
                && policy instanceof Rules rules
                && rules.defers()
                && (options.explore() > 0 || !rules.isDeterministic())) {
            throw new Refusal(
                    "baselinePolicyId",
                    "Some rules leave the choice to the baseline, so the chance of an action depends on it. Name it.");
        } else if ((options.explore() > 0) == options.actions().isEmpty()) {
            throw new Refusal(
                    options.actions().isEmpty() ? "actions" : "explore",
                    "Exploring needs both its chance and the actions to try.");
        }
    }

    /**
     * Returns whether the export needs the baseline too. A table leaves the states that it does not list to the
     * baseline.
     */
    boolean needsBaseline() {
        return options.rolloutShare() != null || !(policy instanceof Rules rules) || rules.defers();
    }

    SourceColumns columns() {
        return dataset != null ? dataset : SourceColumns.assumedFor(conditions());
    }

    List<Expression> conditions() {
        return policies()
                .flatMap(each -> each instanceof Rules rules ? rules.conditions().stream() : Stream.empty())
                .toList();
    }

    Stream<PolicyDefinition> policies() {
        return Stream.concat(Stream.of(policy), Stream.ofNullable(baseline));
    }

    /** Returns the digests of all that the export is made from. */
    Map<String, String> digests() {
        Map<String, String> digests = new LinkedHashMap<>();
        digests.put("policy", policy.sha256());
        if (baseline != null) {
            digests.put("baseline", baseline.sha256());
        }
        if (dataset != null) {
            digests.put("dataset", dataset.sha256());
        }
        return digests;
    }

    /**
     * Returns the given salt, or else one derived from the policies' digests. Another pair of policies gets another
     * salt, so that each rollout draws afresh.
     */
    String salt() {
        String given = options.salt();
        return given != null
                ? given
                : DigestUtils.sha256Hex(policies().map(PolicyDefinition::sha256).collect(joining()))
                        .substring(0, SALT_LENGTH);
    }

    /** Returns the columns that name an episode or a unit, or none if nothing names them. */
    List<String> unit() {
        return Stream.of(options.unit(), columns().of("episode"), columns().of("unit"))
                .filter(names -> !names.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /**
     * Returns the column that orders an episode's rows, if there is one. A dataset with a unit was randomised once for
     * each, so its time does not tell decisions apart.
     */
    Optional<String> step() {
        return Optional.ofNullable(options.step())
                .or(() -> Stream.of("step", "time")
                        .filter(parameter -> columns().of("unit").isEmpty())
                        .map(parameter -> columns().headers().get(parameter))
                        .filter(Objects::nonNull)
                        .findFirst());
    }

    /** Returns the step for a draw. One draw for a whole episode would make its decisions depend on each other. */
    Optional<String> stepOfDraws() {
        if (step().isEmpty() && !columns().of("episode").isEmpty()) {
            throw new Refusal(
                    "step",
                    "Each decision of an episode needs a draw of its own. Name the column that tells them apart.");
        }
        return step();
    }

    /** Returns the chances of a rule's actions, which must not defer, once exploring is mixed in. */
    SortedMap<String, Double> exploring(Map<String, Double> actions) {
        SortedMap<String, Double> mixed = new TreeMap<>(Labels.ORDER);
        actions.forEach((action, chance) -> mixed.put(action, (1 - options.explore()) * chance));
        options.actions()
                .forEach(action -> mixed.merge(
                        action, options.explore() / options.actions().size(), Double::sum));
        mixed.values().removeIf(chance -> chance == 0);
        return mixed;
    }

    /** Returns a rule's chances with the baseline's in place of its empty action. */
    static SortedMap<String, Double> over(Map<String, Double> own, Map<String, Double> ofBaseline) {
        SortedMap<String, Double> merged = new TreeMap<>(Labels.ORDER);
        merged.putAll(own);
        double deferred = requireNonNullElse(merged.remove(Rules.AS_BASELINE), 0.0);
        ofBaseline.forEach((action, chance) -> merged.merge(action, deferred * chance, Double::sum));
        merged.values().removeIf(chance -> chance == 0);
        return merged;
    }

    /** Returns what whoever runs the export must know, as sentences. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        String where = columns().parameters().get("where");
        if (where != null) {
            notes.add("The dataset kept only the rows where " + where + ". Nothing is known of the others.");
        }
        Double share = options.rolloutShare();
        if (share != null) {
            notes.add(
                    "A share of %s of the units follows the policy. Log policy_arm. An episode must keep its arm, so apply a new share only to episodes that begin later."
                            .formatted(Spelling.of(share)));
        }
        return notes;
    }
}
