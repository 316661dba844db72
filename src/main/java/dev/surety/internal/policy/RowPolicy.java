package dev.surety.internal.policy;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.table.ValueColumn;
import java.util.Map;

/**
 * A policy that is bound to one log's columns. Tables, rules and an outside model's scores all implement it, so the
 * checks with weights need not know which of them they have.
 */
public interface RowPolicy {
    /**
     * Returns the policy's probabilities for the episode's current row.
     *
     * @throws Refusal if the policy cannot decide there, as when a rule divides by zero
     */
    Probabilities on(EpisodeSoFar episode);

    /** Returns whether the policy reads nothing but the state, so that it also acts in states that the log lacks. */
    boolean readsOnlyState();

    /** Returns whether the policy reads the actions or the rewards of its episode's earlier rows. */
    default boolean readsEarlierOutcomes() {
        return false;
    }

    /**
     * Binds a stored policy to a log's columns, and evaluates no row.
     *
     * @throws Refusal if the policy reads a column that the log lacks
     */
    static RowPolicy of(PolicyDefinition policy, Role role, Vocabulary names, Labels loggedActions) {
        if (policy instanceof PolicyTable table) {
            return new TablePolicy(table.policy(), role);
        } else if (policy instanceof Rules rules) {
            return new RulePolicy(rules, role, names);
        }
        ExternalPolicy model = (ExternalPolicy) policy;
        ValueColumn scores = names.score(model.column(), role);
        return model.givesProbability()
                ? new ScoredProbability(model.column(), scores, role)
                : new ScoredChoice(model.column(), scores, role, loggedActions);
    }

    /** What a policy says of one row. */
    sealed interface Probabilities {}

    /**
     * The probability of every action. A policy has few branches, such as one for each rule, and the rows that take
     * the same branch form a group.
     *
     * @param number equal for two of a policy's branches only if they are the same
     * @param name says how the rows of this branch differ from others in their state, and is empty if they do not
     * @param actions each action's probability. A candidate's may include {@link Rules#AS_BASELINE}
     */
    record Branch(int number, String name, Map<String, Double> actions) implements Probabilities {}

    /** The probability of the action that was logged, which is all that some outside models give. */
    record OfLoggedAction(double probability) implements Probabilities {}
}
