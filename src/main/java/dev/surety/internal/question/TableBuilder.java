package dev.surety.internal.question;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Probabilities;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.policy.EpisodeSoFar;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.RowPolicy;
import dev.surety.internal.policy.Vocabulary;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers a policy's table, state by state. */
public final class TableBuilder {
    private final Map<String, Map<String, Double>> rows = new HashMap<>();

    TableBuilder() {}

    /**
     * Writes a policy out on the acting states of a space, as for a model, whose states are all that there are.
     *
     * @param baseline decides where a rule leaves the choice to it
     */
    public static Policy onStates(PolicyDefinition policy, Role role, Space space, @Nullable Policy baseline) {
        if (policy instanceof PolicyTable table) {
            return table.policy();
        } else if (policy instanceof ExternalPolicy) {
            throw role.refusal("An external policy is known only on a log's rows, and a model has none.");
        }
        RowPolicy own = RowPolicy.of(policy, role, Vocabulary.STATE_ONLY, space.actions());
        RowPolicy other = baseline == null
                ? own
                : RowPolicy.of(new PolicyTable(baseline), Role.BASELINE, Vocabulary.STATE_ONLY, space.actions());
        TableBuilder builder = new TableBuilder();
        space.actingStates()
                .mapToObj(space.states()::get)
                .forEach(state -> builder.put(state, actionsOf(own, state), actionsOf(other, state)));
        return builder.build();
    }

    private static Map<String, Double> actionsOf(RowPolicy policy, String state) {
        return ((RowPolicy.Branch) policy.on(EpisodeSoFar.inState(state))).actions();
    }

    /** Adds a state's actions, with the baseline's in place of a rule's empty one. */
    void put(String state, Map<String, Double> own, Map<String, Double> baseline) {
        Map<String, Double> actions = resolved(own, baseline);
        if (!actions.isEmpty()) {
            rows.put(state, actions);
        }
    }

    /** Returns a rule's actions, with the baseline's in place of its empty one. */
    static Map<String, Double> resolved(Map<String, Double> own, Map<String, Double> baseline) {
        Map<String, Double> actions = new HashMap<>(own);
        Double deferred = actions.remove(Rules.AS_BASELINE);
        if (deferred == null) {
            return own;
        }
        baseline.forEach((action, probability) -> actions.merge(action, deferred * probability, Double::sum));
        return actions;
    }

    Policy build() {
        Labels states = Labels.sorted(rows.keySet().stream());
        Labels actions = Labels.sorted(rows.values().stream().flatMap(row -> row.keySet().stream()));
        Space space = Space.of(
                states,
                actions,
                rows.entrySet().stream()
                        .flatMapToLong(row -> row.getValue().keySet().stream()
                                .mapToLong(
                                        action -> Space.key(states.numberOf(row.getKey()), actions.numberOf(action))))
                        .toArray());
        double[] probability = new double[space.pairs()];
        rows.forEach((state, row) -> row.forEach(
                (action, share) -> probability[space.pair(states.numberOf(state), actions.numberOf(action))] = share));
        return new Policy(space, Probabilities.exact(probability, space.firstPair()));
    }
}
